"""What a run tells people and programs: JSON, tables, plots and pages."""
