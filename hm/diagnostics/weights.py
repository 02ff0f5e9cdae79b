WEIGHTS: dict[str, float] = {
    "size": -1.0,
    "distance from the failure": -1.0,
    "carries the conflict": 2.0,
    "a hole mends everything": 1.0,
}
