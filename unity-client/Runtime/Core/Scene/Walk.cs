using System;
using Onsetry.V1;
using Vector3 = System.Numerics.Vector3;

namespace Onsetry.Core
{
    /// <summary>A walker on its path. Its place is a function of time alone, so that the server knows it too.</summary>
    public sealed class Walk
    {
        private readonly Walker walker;
        private readonly double shownSeconds;
        private readonly Leg[] legs;
        private readonly double pathMetres;
        private int legIndex;

        internal Walk(Walker walker, double shownSeconds)
        {
            this.walker = walker;
            this.shownSeconds = shownSeconds;
            int count = walker.Path.Count;
            legs = new Leg[Math.Max(1, walker.Loop ? count : count - 1)];
            Vector3 facing = Vector3.UnitZ;
            for (int index = 0; index < legs.Length; index++)
            {
                Vector3 from = Placement.VectorOf(walker.Path[index]);
                Vector3 line = Placement.VectorOf(walker.Path[(index + 1) % count]) - from;
                float length = line.Length();
                facing = line.X == 0 && line.Z == 0 ? facing : Vector3.Normalize(new Vector3(line.X, 0, line.Z));
                legs[index] = new Leg
                {
                    From = from,
                    Direction = length > 0 ? line / length : line,
                    Facing = facing,
                    StartMetres = pathMetres,
                };
                pathMetres += length;
            }

            Advance(shownSeconds);
        }

        public Vector3 Feet { get; private set; }

        /// <summary>Level, and of unit length.</summary>
        public Vector3 Facing => legs[legIndex].Facing;

        /// <summary>How far it has come, laps included. This drives the gait.</summary>
        public double Metres { get; private set; }

        internal bool IsOver => !walker.Loop && Metres >= pathMetres;

        internal void Advance(double nowSeconds)
        {
            if (pathMetres == 0)
            {
                Feet = legs[0].From;
                return;
            }

            Metres = walker.StartMetres + walker.SpeedMetresPerSecond * (nowSeconds - shownSeconds);
            double along = walker.Loop
                ? Metres - Math.Floor(Metres / pathMetres) * pathMetres
                : Math.Clamp(Metres, 0, pathMetres);
            if (along < legs[legIndex].StartMetres)
            {
                legIndex = 0;
            }

            while (legIndex + 1 < legs.Length && along >= legs[legIndex + 1].StartMetres)
            {
                legIndex++;
            }

            ref Leg leg = ref legs[legIndex];
            float rest = (float)(along - leg.StartMetres);
            Feet = new Vector3(
                leg.From.X + leg.Direction.X * rest,
                leg.From.Y + leg.Direction.Y * rest,
                leg.From.Z + leg.Direction.Z * rest
            );
        }

        private struct Leg
        {
            public Vector3 From;
            public Vector3 Direction;
            public Vector3 Facing;
            public double StartMetres;
        }
    }
}
