"""Every form of statement that Python 3.10 has. These files are compiled, and never run."""

import os.path as paths
from sys import argv

total: int = 0


def simple(x, y):
    global total
    a, *b = c = total = x
    a += y[1:2]
    del b, x.attribute, y[0]
    assert a < c < total, f"{a!r:>{c}}"
    if a and c or not y:
        pass
    elif x is None:
        raise ValueError(a if c else y) from None
    else:
        return paths.join(*argv, **x)


def closure(x):
    def inner(*args, y=1, **kwargs):
        nonlocal x
        x = lambda: (z := y) + z

    @inner
    class Inner(x, metaclass=x):
        attribute: int = 1

        def method(self):
            return super().method()

    return Inner


def loops(xs):
    for x in xs:
        while x:
            if x > 1:
                continue
            if x > 2:
                return x
            break
        else:
            break
    else:
        return None


def handlers(x):
    while x:
        try:
            x()
        except (KeyError, OSError) as error:
            if error:
                continue
            raise
        except BaseException:
            break
        else:
            return x()
        finally:
            x()


def jumps_out_of_finally(xs):
    for x in xs:
        try:
            return x()
        finally:
            if x:
                continue
            if xs:
                break
            return 1


def resources(xs):
    for x in xs:
        with x as a, a() as (b, c):
            if b:
                break
            if c:
                continue
            return a


def patterns(x):
    try:
        match x:
            case 0 | "zero" | None:
                return 0
            case [a, *_, b] if a:
                return b
            case {"key": a, **rest}:
                return rest
            case complex(real=a) | int(a):
                return a
            case _:
                pass
    finally:
        x()


def comprehensions(xs):
    try:
        return [x for x in xs if x], {x for x in xs}, {x: y for x in xs for y in x}
    except TypeError:
        return (y for x in xs if x for y in x)


def generator(xs):
    yield 1
    for x in xs:
        try:
            x((yield x), (yield from x))
        finally:
            yield
        if x:
            return x


async def empty_async_for(y):
    async for _ in y:
        pass


async def coroutine(xs):
    async with xs as a, a() as b:
        async for x in b:
            try:
                if await x:
                    continue
                if a:
                    break
                return await a
            finally:
                await b
        else:
            await a
    return [await x async for x in xs if x], {x: y async for x in xs for y in x}


async def async_generator(xs):
    async for x in xs:
        async with x:
            yield (y async for y in x)
