"""What both routes share: linear forms, their products, and the invariants of an ideal."""
