async def groups(xs):
    async for x in xs:
        try:
            await x
        except* KeyError as errors:
            yield errors
        except* (OSError, ValueError):
            raise
        else:
            continue
        finally:
            x()
