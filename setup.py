"""Sage is an extra and never a requirement: naming it could make pip rebuild a user's Sage."""

import re
from pathlib import Path

from setuptools import find_packages, setup

HERE = Path(__file__).parent
SOURCE = (HERE / "sage_colon_codes" / "__init__.py").read_text(encoding="utf-8")
SMALL_SAGE = ["singular", "modules", "pari", "repl", "linbox", "m4ri-m4rie"]
#: The package imports these too. Every full Sage has them, built against its own libraries.
BESIDE_SAGE = ["cysignals", "gmpy2", "scipy"]

setup(
    name="sage_colon_codes",
    version=re.findall(r'^__version__ = "(.*)"$', SOURCE, re.MULTILINE)[0],
    description="Decoding, minimum weights and product ideals of linear codes, for SageMath",
    long_description=(HERE / "README.md").read_text(encoding="utf-8"),
    long_description_content_type="text/markdown",
    author="The sage_colon_codes developers",
    license="GPL-2.0-or-later",
    packages=find_packages(include=["sage_colon_codes*"]),
    package_data={"sage_colon_codes": ["py.typed"]},
    python_requires=">=3.10",
    # No versions: pip would replace a NumPy that the user's Sage was compiled against.
    install_requires=["numpy", "tqdm"],
    extras_require={
        "sagemath": ["sagemath-standard"],
        "passagemath": ["passagemath-standard~=10.8.13", *BESIDE_SAGE],
        "passagemath-small": [
            *(f"passagemath-{part}~=10.8.13" for part in SMALL_SAGE),
            *BESIDE_SAGE,
        ],
        "dask": ["dask[distributed]"],
        "test": ["pytest", "hypothesis"],
        "dev": ["build", "furo", "jupyterlab", "mypy~=2.4.1", "myst-nb", "ruff~=0.17.7", "sphinx"],
    },
    classifiers=[
        "Intended Audience :: Science/Research",
        "Programming Language :: Python :: 3",
        "Topic :: Scientific/Engineering :: Mathematics",
    ],
)
