using System;
using System.Collections.Generic;
using System.Linq;
using UnityEngine;

namespace Onsetry.Drawing
{
    /// <summary>
    /// Sets plain text in Unity's built-in font, which needs no package and no imported asset.
    /// Lengths are in line heights. The font's atlas moves its glyphs whenever it fills up, and
    /// every label is then set again.
    /// </summary>
    internal sealed class Typeface : IDisposable
    {
        private const int SizePixels = 64;
        private const float LinePixels = SizePixels * 1.2f;

        /// <summary>From the middle of a line down to its baseline, which centres a capital.</summary>
        private const float BaselineDrop = 0.3f;

        /// <summary>Four vertices each, in a mesh with 16-bit indices.</summary>
        private const int MaxLetters = 16000;

        private readonly Font font = Resources.GetBuiltinResource<Font>("LegacyRuntime.ttf");
        private readonly Material[] materials;
        private readonly Dictionary<Mesh, string[]> labels = new();
        private bool resetting;

        public Typeface(params Material[] materials)
        {
            this.materials = materials;
            Font.textureRebuilt += Rebuilt;

            // Drawing a glyph for the first time is slow, and should not fall on a stimulus's frame.
            font.RequestCharactersInTexture(
                new string(Enumerable.Range(' ', 95).Select(code => (char)code).ToArray()),
                SizePixels
            );
            Rebuilt(font);
        }

        /// <summary>
        /// Breaks at line breaks, and between words or else letters to keep within a width; 0 for no limit.
        /// </summary>
        public string[] Wrap(string text, float width)
        {
            text = text[..Math.Min(text.Length, MaxLetters)].Replace("\r", "").Replace('\t', ' ');
            font.RequestCharactersInTexture(text, SizePixels);
            var lines = new List<string>();
            foreach (string paragraph in text.Split('\n'))
            {
                int start = 0;
                float used = 0;
                for (int index = 0; width > 0 && index < paragraph.Length; index++)
                {
                    used += Advance(paragraph[index]);
                    if (used > width && index > start && paragraph[index] != ' ')
                    {
                        int space = paragraph.LastIndexOf(' ', index, index - start);
                        int next = space < 0 ? index : space + 1;
                        lines.Add(paragraph[start..next].TrimEnd(' '));
                        start = next;
                        used = Width(paragraph[start..(index + 1)]);
                    }
                }

                lines.Add(paragraph[start..]);
            }

            return lines.ToArray();
        }

        /// <summary>Of a line that <see cref="Wrap"/> has just given.</summary>
        public float Width(string line) => line.Sum(Advance);

        /// <summary>A centred mesh of the lines, kept true to the atlas until it is released.</summary>
        public Mesh Set(string[] lines)
        {
            var mesh = new Mesh();
            labels[mesh] = lines;
            Fill(mesh, lines);
            return mesh;
        }

        public void Release(Mesh mesh)
        {
            labels.Remove(mesh);
            UnityEngine.Object.Destroy(mesh);
        }

        public void Dispose()
        {
            Font.textureRebuilt -= Rebuilt;
            labels.Keys.ToList().ForEach(Release);
        }

        private float Advance(char letter) =>
            font.GetCharacterInfo(letter, out CharacterInfo glyph, SizePixels) ? glyph.advance / LinePixels : 0;

        private void Rebuilt(Font rebuilt)
        {
            if (rebuilt != font || resetting)
            {
                return;
            }

            // Asking for the glyphs that were thrown out may rebuild the atlas once more.
            resetting = true;
            font.RequestCharactersInTexture(string.Concat(labels.Values.SelectMany(lines => lines)), SizePixels);
            resetting = false;
            foreach (Material material in materials)
            {
                material.mainTexture = font.material.mainTexture;
            }

            foreach (KeyValuePair<Mesh, string[]> label in labels)
            {
                Fill(label.Key, label.Value);
            }
        }

        private void Fill(Mesh mesh, string[] lines)
        {
            var builder = new MeshBuilder();
            for (int row = 0; row < lines.Length; row++)
            {
                float x = -Width(lines[row]) / 2;
                float y = (lines.Length - 1) / 2f - row - BaselineDrop;
                foreach (char letter in lines[row])
                {
                    if (font.GetCharacterInfo(letter, out CharacterInfo glyph, SizePixels))
                    {
                        builder.Face(
                            new Vector3(0, 0, -1),
                            MeshBuilder.Corners(
                                x + glyph.minX / LinePixels,
                                y + glyph.minY / LinePixels,
                                x + glyph.maxX / LinePixels,
                                y + glyph.maxY / LinePixels
                            ),
                            new[] { glyph.uvBottomLeft, glyph.uvTopLeft, glyph.uvTopRight, glyph.uvBottomRight }
                        );
                        x += glyph.advance / LinePixels;
                    }
                }
            }

            builder.Fill(mesh);
        }
    }
}
