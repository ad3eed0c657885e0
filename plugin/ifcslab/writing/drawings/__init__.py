"""Drawing sheets: one description on paper, written as DXF and as SVG for the PDF."""
