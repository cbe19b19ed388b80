"""From printed paths and generic code to definitions, concrete types and callees."""
