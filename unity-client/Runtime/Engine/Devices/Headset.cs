using System;
using System.Collections.Generic;
using Onsetry.Core;
using UnityEngine;
using UnityEngine.XR;

namespace Onsetry.Devices
{
    /// <summary>
    /// What has been seen to be tracked, besides the head. Each name, in lower case, is a capability.
    /// </summary>
    [Flags]
    internal enum Senses
    {
        None = 0,
        Hands = 1,
        Gaze = 2,
        Pupil = 4,
    }

    /// <summary>
    /// Reads head, hands and eyes through Unity's XR input, which needs no package. With no headset, the main camera is
    /// the head.
    /// </summary>
    internal sealed class Headset
    {
        // As Unity's OpenXR plug-in names the aim pose of a controller and the eye gaze interaction.
        private static readonly InputFeatureUsage<Vector3> PointerPosition = new("PointerPosition");
        private static readonly InputFeatureUsage<Quaternion> PointerRotation = new("PointerRotation");
        private static readonly InputFeatureUsage<Vector3> GazePosition = new("gazePosition");
        private static readonly InputFeatureUsage<Quaternion> GazeRotation = new("gazeRotation");

        private readonly List<InputDevice> eyeDevices = new(2);
        private bool wasWorn;

        /// <summary>A standalone headset is known by its model, and one on a PC by what its runtime calls it.</summary>
        public static string DeviceName =>
            !Application.isMobilePlatform && InputDevices.GetDeviceAtXRNode(XRNode.Head) is { isValid: true } head
                ? head.name
                : SystemInfo.deviceModel;

        /// <summary>Only ever grows: a blink or a sleeping controller takes no capability away.</summary>
        public Senses Senses { get; private set; }

        public bool IsOff { get; private set; }
        public InputDevice Left { get; private set; }
        public InputDevice Right { get; private set; }

        /// <summary>
        /// A Quest Pro gives no gaze until its wearer allows it. Other headsets do not know the permission, and show
        /// nothing.
        /// </summary>
        public static void AskForEyes()
        {
#if UNITY_ANDROID
            const string permission = "com.oculus.permission.EYE_TRACKING";
            if (!UnityEngine.Android.Permission.HasUserAuthorizedPermission(permission))
            {
                UnityEngine.Android.Permission.RequestUserPermission(permission);
            }
#endif
        }

        /// <summary>In the world.</summary>
        public Posture Read(double seconds)
        {
            InputDevice head = InputDevices.GetDeviceAtXRNode(XRNode.Head);
            bool worn = IsSet(head, CommonUsages.userPresence);

            // A headset with no sensor never says that it is worn.
            wasWorn |= worn;
            IsOff = wasWorn && !worn;
            Left = InputDevices.GetDeviceAtXRNode(XRNode.LeftHand);
            Right = InputDevices.GetDeviceAtXRNode(XRNode.RightHand);
            Senses |= Left.isValid || Right.isValid ? Senses.Hands : Senses.None;

            var posture = new Posture
            {
                Seconds = seconds,
                LeftHand = ReadHand(Left),
                RightHand = ReadHand(Right),
            };
            ReadEyes(ref posture);
            Camera camera = Camera.main;
            if (camera != null)
            {
                // An XR rig moves the camera within its parent, which is therefore the tracking space.
                Transform rig = camera.transform.parent;
                posture.PlaceIn(rig == null ? Placement.Origin : rig.InWorld());
                posture.Head = camera.transform.InWorld();
            }

            return posture;
        }

        public static bool IsSet(InputDevice device, InputFeatureUsage<bool> usage) =>
            device.TryGetFeatureValue(usage, out bool value) && value;

        private static Placement? ReadHand(InputDevice hand) =>
            ReadPose(hand, PointerPosition, PointerRotation)
            ?? ReadPose(hand, CommonUsages.devicePosition, CommonUsages.deviceRotation);

        private static Placement? ReadPose(
            InputDevice device,
            InputFeatureUsage<Vector3> position,
            InputFeatureUsage<Quaternion> rotation
        ) =>
            IsSet(device, CommonUsages.isTracked)
            && device.TryGetFeatureValue(position, out Vector3 at)
            && device.TryGetFeatureValue(rotation, out Quaternion turn)
                ? Conversions.ToPlacement(at, turn)
                : null;

        private void ReadEyes(ref Posture posture)
        {
            InputDevices.GetDevicesWithCharacteristics(InputDeviceCharacteristics.EyeTracking, eyeDevices);
            foreach (InputDevice eyes in eyeDevices)
            {
                posture.Gaze ??= ReadPose(eyes, GazePosition, GazeRotation);
            }

            if (
                EyeTrackers.Vendor is { } vendor
                && vendor.TryRead(out posture.LeftEye, out posture.RightEye)
                && posture.LeftEye.Gaze is { } left
                && posture.RightEye.Gaze is { } right
            )
            {
                posture.Gaze ??= new Placement(
                    (left.Position + right.Position) / 2,
                    System.Numerics.Quaternion.Slerp(left.Rotation, right.Rotation, 0.5f)
                );
            }

            // A runtime may list a gaze device on a headset that has no tracker, so only data counts.
            Senses |= posture.Gaze != null ? Senses.Gaze : Senses.None;
            Senses |=
                (posture.LeftEye.PupilMillimetres ?? posture.RightEye.PupilMillimetres) != null
                    ? Senses.Pupil
                    : Senses.None;
        }
    }
}
