using System;
using Onsetry.V1;

namespace Onsetry.Core
{
    /// <summary>When the frame that is being drawn will be displayed.</summary>
    public readonly struct DisplayFrame
    {
        public DisplayFrame(uint number, double seconds, double periodSeconds, TimeSource source)
        {
            Number = number;
            Seconds = seconds;
            PeriodSeconds = periodSeconds;
            Source = source;
        }

        /// <summary>Refresh periods since the client started, dropped frames included.</summary>
        public uint Number { get; }

        /// <summary>On the client's clock.</summary>
        public double Seconds { get; }

        public double PeriodSeconds { get; }
        public TimeSource Source { get; }

        /// <summary>The nearest whole number of frames.</summary>
        public long FramesIn(double seconds) => (long)Math.Floor(seconds / PeriodSeconds + 0.5);

        public Display ToMessage() =>
            new()
            {
                ClientSeconds = Seconds,
                Source = Source,
                Frame = Number,
            };
    }
}
