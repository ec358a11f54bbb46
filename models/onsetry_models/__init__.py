"""Fits deep networks on windows that Onsetry has prepared, and exports them as ONNX."""
