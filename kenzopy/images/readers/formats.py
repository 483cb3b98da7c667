"""How each format is known, and which reader it has."""

import re
from collections.abc import Callable
from typing import BinaryIO, NamedTuple

from ...errors import InputError
from .arrays import DIPHA_MAGIC, read_dipha, read_npy
from .containers import read_hdf5, read_matlab, read_zip
from .dicom import read_dicom
from .headers import read_metaimage, read_nrrd
from .jpeg import read_jpeg, read_jpeg2000, read_wsq
from .netpbm import read_netpbm
from .pixels import Pixels
from .raster import read_raster
from .request import Request
from .tiff import read_tiff
from .volumes import read_mgh, read_mrc, read_nifti, read_nifti_pair

HEAD_BYTES = 2056


class Format(NamedTuple):
    """`start` matches the first bytes. A format with no sure mark also needs an `ending`."""

    name: str
    start: bytes
    read: Callable[[BinaryIO, Request], Pixels]
    ending: str = ""


_BINARY = rb".{0,99}\0"
_META_KEYS = rb"ObjectType|NDims|DimSize|ElementType"
_FORMATS = (
    Format("DICOM", rb".{128}DICM", read_dicom),  # first, since its preamble may be a TIFF header
    Format("PNG", rb"\x89PNG", read_raster),
    Format("JPEG", rb"\xff\xd8\xff", read_jpeg),
    Format("JPEG 2000", rb"\0\0\0\x0cjP  |\xff\x4f\xff\x51", read_jpeg2000),
    Format("GIF", rb"GIF8[79]a", read_raster),
    Format("BMP", rb"BM.{13}\0\0\0", read_raster),
    Format("WebP", rb"RIFF....WEBP", read_raster),
    Format("WSQ", rb"\xff\xa0\xff[\xa2-\xa8]", read_wsq),
    Format("TIFF", rb"II[*+]\0|MM\0[*+]", read_tiff),
    Format("Netpbm", rb"P[1-6]\s*(#|\s\d)", read_netpbm),
    Format(".npy", rb"\x93NUMPY", read_npy),
    Format(".npz", rb"PK\x03\x04", read_zip),
    Format("DIPHA", re.escape(DIPHA_MAGIC), read_dipha),
    Format("NIfTI", rb".{344}n\+1\0|.{4}n\+2\0", read_nifti),
    Format("NRRD", rb"(\xef\xbb\xbf)?NRRD0", read_nrrd),
    Format("HDF5", rb"(|.{512}|.{1024}|.{2048})\x89HDF\r\n", read_hdf5),
    Format("MATLAB", rb"MATLAB.{118}(\0\x01IM|\x01\0MI)", read_matlab),
    Format("MRC", rb"(?=.{0,15}\0).{208}MAP[ \0]", read_mrc),
    Format("MetaImage", rb"(\xef\xbb\xbf|[^\0]*\n)?\s*(%b) *=" % _META_KEYS, read_metaimage),
    Format("NIfTI", rb"(?!ENVI|#\?RADIANCE)", read_nifti_pair, "hdr|img"),
    Format("MGZ", rb"\0\0\0\x01(\0...){4}\0\0\0[\0\1\3\4\x0a]", read_mgh),
    Format("DICOM", rb"(\x02\0|\x08\0)[\0-\x20]\0([A-Z]{2}|..\0\0)|\0\x08\0.[A-Z]{2}", read_dicom),
    Format("MRC", _BINARY, read_mrc, "mrcs?|map|ccp4|rec|st|ali"),
    Format("MATLAB", rb"..\0\0|\0\0", read_matlab, "mat"),
)

# Formats that are not read, so that each can be called by its name.
_FOREIGN = {
    "VTK": rb"# vtk DataFile|.{0,200}<VTKFile",
    "Zeiss CZI": rb"ZISRAW",
    "Nikon ND2": rb"\xda\xce\xbe\x0a",
    "Leica LIF": rb"\x70\0\0\0....\x2a",
    "Gatan DM3 or DM4": rb"\0\0\0\x03....\0\0\0\x01|\0\0\0\x04.{8}\0\0\0\x01",
    "Amira": rb"# (AmiraMesh|Avizo)",
    "FITS": rb"SIMPLE  =",
    "netCDF 3 or MINC 1": rb"CDF[\x01\x02\x05]",
    "ENVI": rb"ENVI\s",
    "OpenEXR": rb"\x76\x2f\x31\x01",
    "Radiance": rb"#\?RADIANCE",
    "PAM or PFM": rb"P[7fF]\r?\n",
    "JPEG XL": rb"\xff\x0a|\0\0\0\x0cJXL ",
    "HEIF, AVIF or video": rb"\0...ftyp|RIFF....AVI ",
    "Photoshop": rb"8BPS",
    "PDF": rb"%PDF",
    "Microsoft Office or Olympus OIB": rb"\xd0\xcf\x11\xe0",
}


def recognised(head: bytes, name: str) -> Format | None:
    """The format of a file with these first bytes, unless it is text or unknown."""
    for found in _FORMATS:
        is_named = not found.ending or re.search(rf"\.({found.ending})(\.gz)?$", name.lower())
        if is_named and re.match(found.start, head, re.DOTALL):
            return found
    return None


def refuse_foreign(head: bytes) -> None:
    for name, start in _FOREIGN.items():
        if re.match(start, head, re.DOTALL):
            raise InputError(
                f"it is in the format {name}, which kenzopy does not read: "
                "save it as TIFF, NRRD or .npy, or pass its array in Python"
            )
