"""Stock assessment: a table in, a typed result out."""
