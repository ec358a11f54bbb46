using System;
using System.Runtime.InteropServices;
using AOT;
using Onsetry.Core;
using Onsetry.Devices;
using UnityEngine.XR.OpenXR.Features;

namespace Onsetry.OpenXR
{
    /// <summary>
    /// Passes on the display time that the OpenXR runtime predicts in xrWaitFrame, which Unity does
    /// not show to scripts. Its callbacks are static, as IL2CPP demands, and may run on any thread.
    /// </summary>
#if UNITY_EDITOR
    [UnityEditor.XR.OpenXR.Features.OpenXRFeature(
        UiName = "Onsetry Display Time",
        Desc = "Stamps stimulus onsets with the runtime's predicted display time.",
        Company = "Onsetry",
        Version = "0.1.0",
        FeatureId = "org.onsetry.display-time",
        OpenxrExtensionStrings = "XR_KHR_convert_timespec_time XR_KHR_win32_convert_performance_counter_time",
        BuildTargetGroups = new[] { UnityEditor.BuildTargetGroup.Android, UnityEditor.BuildTargetGroup.Standalone }
    )]
#endif
    public sealed class DisplayTimeFeature : OpenXRFeature
    {
        private const int ClockMonotonic = 1;
        private static readonly bool OnWindows = Environment.OSVersion.Platform == PlatformID.Win32NT;

        // The runtime holds pointers to these, so they must never be collected.
        private static readonly GetProcAddress OurGetProcAddress = Intercept;
        private static readonly WaitFrame OurWaitFrame = Wait;

        private static GetProcAddress? getProcAddress;
        private static WaitFrame? waitFrame;
        private static volatile ConvertTime? convertTime;
        private static ulong instance;

        internal delegate int GetProcAddress(ulong instance, IntPtr name, out IntPtr function);

        internal delegate int WaitFrame(ulong session, IntPtr waitInfo, IntPtr state);

        internal delegate int ConvertTime(ulong instance, ref SystemTime time, out long nanoseconds);

        protected override IntPtr HookGetInstanceProcAddr(IntPtr func)
        {
            getProcAddress = Marshal.GetDelegateForFunctionPointer<GetProcAddress>(func);
            return Marshal.GetFunctionPointerForDelegate(OurGetProcAddress);
        }

        protected override bool OnInstanceCreate(ulong xrInstance)
        {
            // Without the extension there is no prediction, and onsets fall back on the next source.
            IntPtr function = IntPtr.Zero;
            IntPtr functionName = Marshal.StringToHGlobalAnsi(
                OnWindows ? "xrConvertWin32PerformanceCounterToTimeKHR" : "xrConvertTimespecTimeToTimeKHR"
            );
            bool found =
                IntPtr.Size == 8
                && getProcAddress?.Invoke(xrInstance, functionName, out function) >= 0
                && function != IntPtr.Zero;
            Marshal.FreeHGlobal(functionName);
            instance = xrInstance;
            convertTime = found ? Marshal.GetDelegateForFunctionPointer<ConvertTime>(function) : null;
            return true;
        }

        protected override void OnInstanceDestroy(ulong xrInstance)
        {
            convertTime = null;
            DisplayPrediction.Seconds = 0;
        }

        [MonoPInvokeCallback(typeof(GetProcAddress))]
        private static int Intercept(ulong xrInstance, IntPtr functionName, out IntPtr function)
        {
            int result = getProcAddress!(xrInstance, functionName, out function);
            if (result >= 0 && Marshal.PtrToStringAnsi(functionName) == "xrWaitFrame")
            {
                waitFrame = Marshal.GetDelegateForFunctionPointer<WaitFrame>(function);
                function = Marshal.GetFunctionPointerForDelegate(OurWaitFrame);
            }

            return result;
        }

        [MonoPInvokeCallback(typeof(WaitFrame))]
        private static int Wait(ulong session, IntPtr waitInfo, IntPtr state)
        {
            int result = waitFrame!(session, waitInfo, state);
            if (result >= 0 && convertTime is { } convert)
            {
                // Both clocks are read at the same moment, so nothing rests on what Stopwatch counts from.
                double nowSeconds = StopwatchClock.Instance.NowSeconds;
                _ = OnWindows ? QueryPerformanceCounter(out SystemTime now) : ClockGetTime(ClockMonotonic, out now);
                if (convert(instance, ref now, out long nowNanoseconds) >= 0)
                {
                    // XrFrameState begins with its type, padded, and a pointer. Then comes predictedDisplayTime.
                    DisplayPrediction.Seconds = nowSeconds + (Marshal.ReadInt64(state, 16) - nowNanoseconds) * 1e-9;
                }
            }

            return result;
        }

        [DllImport("kernel32")]
        private static extern int QueryPerformanceCounter(out SystemTime time);

        [DllImport("libc", EntryPoint = "clock_gettime")]
        private static extern int ClockGetTime(int clock, out SystemTime time);

        /// <summary>A 64-bit timespec, or in its first half a performance counter.</summary>
        [StructLayout(LayoutKind.Sequential)]
        internal struct SystemTime
        {
            public long Seconds;
            public long Nanoseconds;
        }
    }
}
