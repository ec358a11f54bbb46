using Onsetry.Core;
using Onsetry.Devices;
using UnityEngine;
using UnityEngine.XR.OpenXR;
using VIVE.OpenXR;
using VIVE.OpenXR.EyeTracker;

// Nothing refers to this assembly, so a build would otherwise strip it.
[assembly: UnityEngine.Scripting.AlwaysLinkAssembly]

namespace Onsetry.Vive
{
    /// <summary>Each eye's gaze, pupil and lid, from VIVE OpenXR's eye tracker feature.</summary>
    public sealed class ViveEyes : IEyeTracker
    {
        public bool TryRead(out EyeState left, out EyeState right)
        {
            left = right = default;
            if (!OpenXRRuntime.IsExtensionEnabled("XR_HTC_eye_tracker"))
            {
                return false;
            }

            XR_HTC_eye_tracker_defs tracker = XR_HTC_eye_tracker.Interop;
            if (tracker.GetEyeGazeData(out XrSingleEyeGazeDataHTC[] gazes))
            {
                (left.Gaze, right.Gaze) = (Gaze(gazes[0]), Gaze(gazes[1]));
            }

            if (tracker.GetEyePupilData(out XrSingleEyePupilDataHTC[] pupils))
            {
                (left.PupilMillimetres, right.PupilMillimetres) = (Pupil(pupils[0]), Pupil(pupils[1]));
            }

            if (tracker.GetEyeGeometricData(out XrSingleEyeGeometricDataHTC[] lids))
            {
                (left.Openness, right.Openness) = (Openness(lids[0]), Openness(lids[1]));
            }

            return true;
        }

        [RuntimeInitializeOnLoadMethod]
        private static void PlugIn() => EyeTrackers.Vendor ??= new ViveEyes();

        /// <summary>OpenXR is right-handed, with z pointing backward.</summary>
        private static Placement? Gaze(XrSingleEyeGazeDataHTC eye)
        {
            XrVector3f at = eye.gazePose.position;
            XrQuaternionf turn = eye.gazePose.orientation;
            return eye.isValid
                ? Conversions.ToPlacement(
                    new Vector3(at.x, at.y, -at.z),
                    new Quaternion(-turn.x, -turn.y, turn.z, turn.w)
                )
                : null;
        }

        private static float? Pupil(XrSingleEyePupilDataHTC eye) => eye.isDiameterValid ? eye.pupilDiameter : null;

        private static float? Openness(XrSingleEyeGeometricDataHTC eye) => eye.isValid ? eye.eyeOpenness : null;
    }
}
