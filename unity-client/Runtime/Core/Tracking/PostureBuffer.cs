using System;
using System.Collections.Generic;
using Onsetry.V1;

namespace Onsetry.Core
{
    /// <summary>
    /// Hands tracking from the main thread to the network without allocating there. Thread-safe.
    /// It holds half a minute at 120 Hz; beyond that the oldest samples are dropped, and counted.
    /// </summary>
    public sealed class PostureBuffer
    {
        public const int Capacity = 4096;
        private const int MaxBatch = 256;

        private readonly Queue<Posture> postures = new(Capacity);

        public long DroppedCount { get; private set; }

        public void Add(in Posture posture)
        {
            lock (postures)
            {
                if (postures.Count == Capacity)
                {
                    postures.Dequeue();
                    DroppedCount++;
                }

                postures.Enqueue(posture);
            }
        }

        /// <summary>Takes out the oldest samples, as many as make one message.</summary>
        internal TrackingSample[] Take()
        {
            Posture[] taken;
            lock (postures)
            {
                taken = new Posture[Math.Min(postures.Count, MaxBatch)];
                for (int index = 0; index < taken.Length; index++)
                {
                    taken[index] = postures.Dequeue();
                }
            }

            return Array.ConvertAll(taken, posture => posture.ToMessage());
        }
    }
}
