using System.Diagnostics;
using Onsetry.V1;

namespace Onsetry.Core
{
    /// <summary>The client's clock. Any thread may read it.</summary>
    public interface IClock
    {
        double NowSeconds { get; }
    }

    /// <summary>The system's monotonic clock, which neither a float's precision nor Time.timeScale touches.</summary>
    public sealed class StopwatchClock : IClock
    {
        public static readonly StopwatchClock Instance = new();

        public double NowSeconds => (double)Stopwatch.GetTimestamp() / Stopwatch.Frequency;
    }

    /// <summary>The server's clock as it was last fitted. Immutable.</summary>
    public sealed class ServerClock
    {
        private readonly ClockMapping mapping;

        public ServerClock(string epochId, ClockMapping mapping)
        {
            EpochId = epochId;
            this.mapping = mapping;
        }

        public string EpochId { get; }
        public double UncertaintySeconds => mapping.UncertaintySeconds;

        public double ToServerSeconds(double clientSeconds) =>
            clientSeconds + mapping.OffsetSeconds + mapping.Drift * (clientSeconds - mapping.ReferenceSeconds);
    }
}
