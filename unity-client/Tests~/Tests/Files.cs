using System;
using System.IO;
using System.Text;

namespace Onsetry.Tests
{
    /// <summary>Small assets, made on the spot.</summary>
    internal static class Files
    {
        /// <summary>As much of a PNG as the double reads.</summary>
        public static byte[] Png(byte width, byte height) =>
            new byte[]
            {
                0x89,
                0x50,
                0x4E,
                0x47,
                13,
                10,
                26,
                10,
                0,
                0,
                0,
                13,
                0x49,
                0x48,
                0x44,
                0x52,
                0,
                0,
                0,
                width,
                0,
                0,
                0,
                height,
            };

        /// <summary>With an odd-sized chunk of tags before the samples, as editors write it.</summary>
        public static byte[] Wav(short channels, short bits, params short[] samples)
        {
            using var bytes = new MemoryStream();
            using var writer = new BinaryWriter(bytes);
            void Chunk(string name, int length)
            {
                writer.Write(Encoding.ASCII.GetBytes(name));
                writer.Write(length);
            }

            Chunk("RIFF", 48 + 2 * samples.Length);
            Chunk("WAVEfmt ", 16);
            Array.ForEach(new short[] { 1, channels, 8000, 0, 0, 0, 0, bits }, writer.Write);
            Chunk("LIST", 3);
            writer.Write(new byte[4]);
            Chunk("data", 2 * samples.Length);
            Array.ForEach(samples, writer.Write);
            return bytes.ToArray();
        }
    }
}
