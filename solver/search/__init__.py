"""Four search strategies over the one engine, and minimal explanations that take search."""
