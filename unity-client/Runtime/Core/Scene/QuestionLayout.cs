using System;
using Onsetry.V1;
using Vector3 = System.Numerics.Vector3;

namespace Onsetry.Core
{
    /// <summary>
    /// Where the parts of a question panel lie, in metres from its centre, for drawing and for pointing alike.
    /// </summary>
    public readonly struct QuestionLayout
    {
        private readonly int count;

        public QuestionLayout(Question question)
        {
            count = Math.Max(1, question.Choices.Count);
            Width = question.WidthMetres > 0 ? question.WidthMetres : 1;
        }

        public float Width { get; }
        public float Height => Width * 0.56f;
        public float InnerWidth => Width * 0.92f;
        public float PromptY => Width * 0.12f;
        public float PromptHeight => Width * 0.26f;
        public float ChoiceY => Width * -0.1f;
        public float ChoiceHeight => Width * 0.13f;

        /// <summary>From one choice's centre to the next.</summary>
        public float ChoicePitch => InnerWidth / count;

        public float LabelY => Width * -0.22f;

        public float ChoiceX(int choice) => (choice + 0.5f) * ChoicePitch - InnerWidth / 2;

        /// <summary>Where a pointer, given relative to the panel, meets its face; null if it misses.</summary>
        public Vector3? Hit(in Placement pointer)
        {
            Vector3 direction = pointer.Forward;
            if (direction.Z <= 0 || pointer.Position.Z > 0)
            {
                return null;
            }

            Vector3 point = pointer.Position - direction * (pointer.Position.Z / direction.Z);
            return Math.Abs(point.X) <= Width / 2 && Math.Abs(point.Y) <= Height / 2 ? point : null;
        }

        /// <summary>The choice at a point of the face, or -1.</summary>
        public int ChoiceAt(Vector3 point)
        {
            int choice = (int)Math.Floor((point.X + InnerWidth / 2) / ChoicePitch);
            return Math.Abs(point.Y - ChoiceY) <= ChoiceHeight / 2 && choice >= 0 && choice < count ? choice : -1;
        }
    }
}
