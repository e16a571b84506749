"""The literature that several plugins cite."""

ENTITLEMENTS = (
    "Hajiaghayi, Springer and Yami, Almost Envy-Free Allocations of Indivisible Goods or Chores "
    "with Entitlements (AAAI 2024)"
)
CHAKRABORTY = "Chakraborty et al."
