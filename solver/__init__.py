"""An explained, retractable flow solver."""
