lazy import json
lazy from sys import argv


async def unpacking(xs):
    with json:
        return [*x for x in argv], {**x for x in xs}, (*x for x in xs), (*x async for x in xs)
