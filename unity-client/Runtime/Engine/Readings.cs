using Onsetry.Core;
using UnityEngine;

namespace Onsetry
{
    /// <summary>Where the player's attention is turned, by one window of signal.</summary>
    public readonly struct AttentionReading
    {
        private AttentionReading(float inward, V1.Prediction prediction)
        {
            Internal = inward;
            Prediction = prediction;
        }

        /// <summary>The probability that it is turned inward, as in mental arithmetic.</summary>
        public float Internal { get; }

        /// <summary>The probability that it is turned to the surroundings.</summary>
        public float External => 1 - Internal;

        /// <summary>The signal was too poor to trust, and both probabilities are a half. Hold what you had.</summary>
        public bool PoorSignal => Prediction.PoorSignal;

        public V1.Prediction Prediction { get; }

        internal static AttentionReading? Of(V1.Prediction prediction) =>
            prediction.Probabilities.TryGetValue("internal", out double inward)
            && prediction.Probabilities.ContainsKey("external")
                ? new AttentionReading((float)inward, prediction)
                : null;
    }

    /// <summary>Where the player looks, decoded from the EEG.</summary>
    public readonly struct RegardReading
    {
        private RegardReading(Vector3 point, V1.Prediction prediction)
        {
            Point = point;
            Prediction = prediction;
        }

        /// <summary>In world space, unless <see cref="OnScreen"/>.</summary>
        public Vector3 Point { get; }

        /// <summary>The decoder was trained on a flat screen: x is right and y down from its top left corner.</summary>
        public bool OnScreen => Prediction.PointOfRegard.Frame == V1.Frame.Screen;

        /// <summary>How far the solver's candidates lay from the point.</summary>
        public float DispersionMetres => Prediction.PointOfRegard.DispersionMetres;

        public V1.Prediction Prediction { get; }

        internal static RegardReading? Of(V1.Prediction prediction, in Placement sceneOrigin, in Placement head)
        {
            if (prediction.PointOfRegard is not { Point: { } point } regard)
            {
                return null;
            }

            Placement space = regard.Frame switch
            {
                V1.Frame.Screen => Placement.Origin,
                V1.Frame.Head => head,
                _ => sceneOrigin,
            };
            return new RegardReading(space.Place(Placement.VectorOf(point)).ToUnity(), prediction);
        }
    }
}
