"""The papers' networks. Each takes windows as [batch, channels, samples]."""
