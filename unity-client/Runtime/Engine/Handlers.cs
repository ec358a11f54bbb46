using System;
using UnityEngine;

namespace Onsetry
{
    /// <summary>Calls the application. A handler that throws is logged, and must not cost the study a frame.</summary>
    internal static class Handlers
    {
        public static void Raise<T>(Action<T>? handlers, T argument)
        {
            try
            {
                handlers?.Invoke(argument);
            }
            catch (Exception error)
            {
                Debug.LogException(error);
            }
        }

        public static void Raise<T1, T2>(Action<T1, T2>? handlers, T1 first, T2 second)
        {
            try
            {
                handlers?.Invoke(first, second);
            }
            catch (Exception error)
            {
                Debug.LogException(error);
            }
        }
    }
}
