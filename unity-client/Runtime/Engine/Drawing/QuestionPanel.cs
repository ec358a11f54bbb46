using Onsetry.Core;
using UnityEngine;

namespace Onsetry.Drawing
{
    /// <summary>Draws a question, and lights the choice that is pointed at.</summary>
    internal sealed class QuestionPanel
    {
        private static readonly Vector4 Board = new(0.13f, 0.14f, 0.17f, 1);
        private static readonly Vector4 Button = new(0.3f, 0.32f, 0.38f, 1);
        private static readonly Vector4 Lit = new(0.15f, 0.45f, 0.85f, 1);
        private static readonly Vector4 Ink = new(1, 1, 1, 1);

        private readonly Part[] buttons;
        private int lit = -1;

        public QuestionPanel(Visual visual, V1.Question question)
        {
            var layout = new QuestionLayout(question);
            float layer = layout.Width / 400;
            float lineHeight = layout.Width / 20;
            visual.Add(V1.Form.Square, Board, new Vector3(0, 0, layer), new Vector3(layout.Width, layout.Height, 1));
            visual.AddFittedText(
                question.Prompt,
                lineHeight,
                new Vector3(0, layout.PromptY, -layer),
                layout.InnerWidth,
                layout.PromptHeight,
                Ink
            );
            buttons = new Part[question.Choices.Count];
            for (int choice = 0; choice < buttons.Length; choice++)
            {
                var centre = new Vector3(layout.ChoiceX(choice), layout.ChoiceY, 0);
                buttons[choice] = visual.Add(
                    V1.Form.Square,
                    Button,
                    centre,
                    new Vector3(layout.ChoicePitch * 0.9f, layout.ChoiceHeight, 1)
                );
                visual.AddFittedText(
                    question.Choices[choice],
                    lineHeight * 0.8f,
                    centre - new Vector3(0, 0, layer),
                    layout.ChoicePitch * 0.84f,
                    layout.ChoiceHeight,
                    Ink
                );
            }

            float labelWidth = layout.InnerWidth / 4;
            var end = new Vector3((layout.InnerWidth - labelWidth) / 2, 0, 0);
            var row = new Vector3(0, layout.LabelY, -layer);
            visual.AddFittedText(question.LowLabel, lineHeight * 0.8f, row - end, labelWidth, lineHeight * 1.8f, Ink);
            visual.AddFittedText(question.HighLabel, lineHeight * 0.8f, row + end, labelWidth, lineHeight * 1.8f, Ink);
        }

        /// <param name="choice">-1 for none.</param>
        public void Light(int choice)
        {
            for (int index = 0; choice != lit && index < buttons.Length; index++)
            {
                buttons[index].Paint(index == choice ? Lit : Button);
            }

            lit = choice;
        }
    }
}
