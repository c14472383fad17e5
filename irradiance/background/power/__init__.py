"""`--background power`: `service` fetches NASA POWER's climatology, and `cells` makes its cells stand for stations."""
