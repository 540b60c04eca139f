def result_cell(result: dict[str, object]) -> str:
    return ""
