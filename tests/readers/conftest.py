import pandas as pd
import pytest


@pytest.fixture
def saved(tmp_path):
    """Save text, or a DataFrame, as a file."""

    def save(content, name="table.csv"):
        text = content.to_csv(index=False) if isinstance(content, pd.DataFrame) else content
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return save
