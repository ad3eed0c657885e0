"""The lateral analysis in the reports, tables and property sets, and as an IFC analysis model."""
