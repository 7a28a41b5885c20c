"""The network on screen: scene, items and gestures."""
