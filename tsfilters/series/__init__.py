"""From labelled data to plain arrays and back: dates, spans, gaps and panels."""
