using System.Collections.Generic;
using System.IO;
using System.Linq;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;

namespace Onsetry.Tests
{
    /// <summary>Reads any JSON with Protobuf's own parser.</summary>
    internal static class Json
    {
        public static Value Read(string file) => Value.Parser.ParseJson(File.ReadAllText(file));

        public static Value? Find(this Value parent, string key) =>
            parent.StructValue.Fields.TryGetValue(key, out Value value) ? value : null;

        public static Value Get(this Value parent, string key) => parent.StructValue.Fields[key];

        public static IEnumerable<Value> Each(this Value parent, string key) =>
            parent.Find(key)?.ListValue.Values ?? Enumerable.Empty<Value>();

        public static string[] Strings(this Value parent, string key) =>
            parent.Each(key).Select(value => value.StringValue).ToArray();

        public static T As<T>(this Value value)
            where T : IMessage, new() => JsonParser.Default.Parse<T>(value.ToString());
    }
}
