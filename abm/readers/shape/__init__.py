"""What a table's rows stand for, judged by their values, before anything is summed."""
