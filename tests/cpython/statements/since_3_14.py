def templates(xs):
    try:
        return t"{xs!r:>{xs}}", any(x for x in xs), all(x for x in xs), tuple(x for x in xs)
    except KeyError, OSError:
        return None
