"""Figures for programs and spreadsheets: JSON, data frames, CSV and workbooks."""
