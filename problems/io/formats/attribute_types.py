"""Convert attribute values to the types that GraphML, GEXF, XGMML and GDF files declare for them."""


def convert_value(text: str, type_name: str) -> int | float | bool | str:
    """Return the value in its declared type. It stays text if the type is unknown, or if it is not a valid number."""
    if type_name == "boolean":
        return text.strip().lower() in ("true", "1")
    try:
        if type_name in ("int", "integer", "long"):
            return int(text)
        if type_name in ("float", "double"):
            return float(text)
    except ValueError:
        pass
    return text
