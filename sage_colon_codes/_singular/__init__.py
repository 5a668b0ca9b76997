"""
The ``"singular"`` route, and the only place that calls Singular. Nothing here is public.

Singular works in a copy of the ring, so it never sees a user's names or term order.
"""
