"""Affine transforms of arrays, whatever the version of `affine`, whose operators are changing."""

from affine import Affine

from sunzone_base.arrays import Array


def transformed(transform: Affine, x: Array, y: Array) -> tuple[Array, Array]:
    return transform.a * x + transform.b * y + transform.c, transform.d * x + transform.e * y + transform.f
