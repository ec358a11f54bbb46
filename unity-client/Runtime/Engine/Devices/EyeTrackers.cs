using Onsetry.Core;

namespace Onsetry.Devices
{
    /// <summary>
    /// A maker's eye tracker, for what OpenXR's combined gaze lacks: each eye, its pupil and its lid.
    /// </summary>
    public interface IEyeTracker
    {
        /// <summary>
        /// Called on the main thread on every frame. Gaze is in the XR rig's tracking space. False while there is no
        /// tracker.
        /// </summary>
        bool TryRead(out EyeState left, out EyeState right);
    }

    /// <summary>Where a maker's eye tracker is plugged in.</summary>
    public static class EyeTrackers
    {
        /// <summary>Null for none. The package sets it by itself where VIVE OpenXR is installed.</summary>
        public static IEyeTracker? Vendor { get; set; }
    }
}
