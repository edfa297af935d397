type Pair[T] = tuple[T, T]


class Box[T: int, *Ts, **P]:
    def method[U: (int, str)](self, x: U) -> Pair[U]:
        return x, x
