using UnityEngine;
#if ENABLE_INPUT_SYSTEM && ONSETRY_INPUT_SYSTEM
using UnityEngine.InputSystem;
#endif

namespace Onsetry.Devices
{
    /// <summary>
    /// The keyboard and mouse, through whichever of Unity's two input systems the project has on. The other one would
    /// throw.
    /// </summary>
    internal struct Desk
    {
        public bool Left;
        public bool Right;
        public bool Primary;
        public bool Secondary;
        public bool Click;

        /// <summary>In pixels; null with no mouse.</summary>
        public Vector3? Cursor;

        public static Desk Read()
        {
            Desk desk = default;
#if ENABLE_INPUT_SYSTEM && ONSETRY_INPUT_SYSTEM
            if (Keyboard.current is { } keys)
            {
                (desk.Left, desk.Right) = (keys.leftArrowKey.isPressed, keys.rightArrowKey.isPressed);
                (desk.Primary, desk.Secondary) = (keys.spaceKey.isPressed, keys.backspaceKey.isPressed);
            }

            if (Mouse.current is { } mouse)
            {
                desk.Click = mouse.leftButton.isPressed;
                desk.Cursor = new Vector3(mouse.position.x.ReadValue(), mouse.position.y.ReadValue(), 0);
            }
#endif
#if ENABLE_LEGACY_INPUT_MANAGER
            desk.Left |= Input.GetKey(KeyCode.LeftArrow);
            desk.Right |= Input.GetKey(KeyCode.RightArrow);
            desk.Primary |= Input.GetKey(KeyCode.Space);
            desk.Secondary |= Input.GetKey(KeyCode.Backspace);
            if (Input.mousePresent)
            {
                desk.Click |= Input.GetMouseButton(0);
                desk.Cursor ??= Input.mousePosition;
            }
#endif
            return desk;
        }
    }
}
