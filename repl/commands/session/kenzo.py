"""Kenzo's environment: start-up forms, switches and abbreviations."""

import os
from typing import Any

import kenzopy

from ...bridge.declare import (
    Name,
    T,
    Values,
    command,
    constant,
    file_path,
    macro,
    session,
    symbol,
    variable,
    write,
)
from ...bridge.settings import note_package


@command("kenzo-version")
def kenzo_version() -> Values:
    """Print the version of kenzopy, and that of the Kenzo which it follows.

    > (numberp (search "1.1.7" (with-output-to-string (*standard-output*) (kenzo-version))))
    T
    """
    write(f"\n*** Kenzo-Version 1.1.7 (kenzopy {kenzopy.__version__}) ***\n")
    return Values()


_WORDS = """
    abar Algebra-BAR  absm ABstract-SiMplex  algb ALGeBra  allp ALgebraic-LooP  aprd Algebra-PRoDuct
    bcc Bottom-Chain-Complex  bicn BICoNe  bndr BouNDaRy  bsgn BaSe-GeNerator  bspn BaSe-PoiNt
    cffc CoeFFiCient  chcm CHain-CoMplex  chml CoHoMoLogy  clgb CoaLGeBra  clss CLaSS
    cmbn CoMBiNation  cmpr CoMPaRison  cmps CoMPoSition  cprd CoPRoDuct  crpr CaRtesian-PRoduct
    crts CaRTeSian  degr DEGRee  dffr DiFFeRential  dgnl DiaGoNaL  dgnr DeGeNeRate
    dgop DeGeneracy-OPerator  dlop DeL-OPerator  dmns DiMeNSion  dstr DeSTRuctive
    echcm Effective-CHain-CoMplex  efhm EFfective-HoMology  flcc FiLtered-Chain-Complex
    flin FiLtration-INdex  gbar Geometric-BAR  gmsm GeoMetric-SiMplex  gnrt GeNeRaTor
    grin GRoup-INversion  grml GRoup-MuLtiplication  hmeq HoMotopy-EQuivalence  hmlg HoMoLoGy
    hrzn HoRiZoNtal  idnm IDentification-NuMber  idnt IDeNTity  intr INTeRnal  kfll Kan-FiLLing
    mrph MoRPHism  mtrx MaTRiX  opps OPPoSite  orgn ORiGiN  prdc PRoDuCt  prst PeRSisTent
    rdct ReDuCTion  sbtr SuBTRact  sintr Simplicial-INTeRnal  smgr SiMplicial-GRoup
    smmr SiMplicial-MoRphism  smst SiMplicial-SeT  sorc SOuRCe  spsq SPectral-SeQuence
    strt STRaTegy  tcc Top-Chain-Complex  tnpr TeNsor-PRoduct  tnsr TeNSoR  trgt TaRGeT
    vrtc VeRTiCal"""


@command("what-is")
def what_is(abbreviation: Name) -> str | None:
    """The words behind one of Kenzo's abbreviations, or NIL.

    > (what-is 'efhm)
    "EFfective-HoMology"
    """
    words = _WORDS.split()
    return dict(zip(words[::2], words[1::2])).get(abbreviation.lower())


for _name, _value in ("*homology-verbose*", T), ("*results-verbose*", None), ("*cmbn-control*", T):
    variable(
        _name,
        _value,
        f"""Accepted for Kenzo's scripts. It has no effect here.

    > (setf {_name} nil)
    """,
    )
for _name, _value in ("+empty-list+", None), ("+false+", None), ("+true+", T):
    _shown = "NIL" if _value is None else "T"
    constant(_name, _value, f"Another name for {_shown}.\n\n> {_name}\n{_shown}")


@macro("in-package")
def in_package(name: Name) -> Any:
    """Accepted for Kenzo's scripts. kenzopy has one package, and ignores prefixes such as `cat:`.

    The packages CAT-7, CAT-8 and CAT-9 show the version; see *KENZO-VERSION*.

    > (in-package :cat)
    :CAT
    > (cl:+ 1 2)
    3
    """
    note_package(name)
    if name.upper().startswith(("CAT", "KENZO")):
        session().has_kenzo_start_up = True
    return symbol(f":{name}")


@command(
    "quickload",
    aliases=[
        "require",
        "operate",
        "oos",
        "load-system",
        "load-cfiles",
        "load-sfiles",
        "compile-files",
    ],
)
def start_up(*ignored: Any) -> bool:
    """The forms that load Kenzo into another Lisp. Here it is loaded, so they do nothing.

    So does `(load "cat-init")`.

    > (ql:quickload "kenzo")
    T
    """
    session().has_kenzo_start_up = True
    return True


@command("provide")
def provide(name: Any) -> bool:
    """Accepted and ignored.

    > (provide "my-spaces")
    T
    """
    return True


class PictureFile:
    """A figure as a notebook displays it."""

    def __init__(self, path: str) -> None:
        self.path = path

    def __str__(self) -> str:
        return f"#<FIGURE {self.path}>"

    def _data(self, mark: bytes) -> bytes | None:
        with open(self.path, "rb") as file:
            start = file.read(1024)
            return start + file.read() if mark in start else None

    def _repr_png_(self) -> bytes | None:
        return self._data(b"\x89PNG")

    def _repr_svg_(self) -> str | None:
        return (self._data(b"<svg") or b"").decode(errors="replace") or None


@command("png-from-file", aliases=["svg-from-file"])
def notebook_picture(file: str) -> None:
    """Show a figure of a Kenzo notebook, if this is Jupyter and FILE is there.

    > (cl-jupyter-user:png-from-file "figure.png")
    NIL
    """
    if (display := session().terminal.display) and os.path.isfile(path := file_path(file)):
        display(PictureFile(path))
