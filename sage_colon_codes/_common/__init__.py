"""The code that both routes use. It knows neither of them."""
