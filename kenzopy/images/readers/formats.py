"""How each format is known, and which reader it has."""

import re
from functools import cache
from importlib import import_module
from typing import BinaryIO, NamedTuple

from ...errors import InputError
from .arrays import DIPHA_MAGIC
from .pixels import Pixels
from .request import Request

HEAD_BYTES = 2056
ZARR_MARKS = ("zarr.json", ".zarray", ".zgroup")


class Format(NamedTuple):
    """`start` matches the first bytes. A format with no sure mark also needs an `ending`."""

    name: str
    start: bytes
    reader: str
    ending: str = ""

    def read(self, stream: BinaryIO, request: Request) -> Pixels:
        """A reader is imported when it is needed, so that no format pays for the others."""
        module, function = self.reader.split(".")
        return getattr(import_module(f".{module}", __package__), function)(stream, request)


_BINARY = rb".{0,99}\0"
_META_KEYS = rb"ObjectType|NDims|DimSize|ElementType"
_FORMATS = (
    # This is first, since its preamble may be a TIFF header.
    Format("DICOM", rb".{128}DICM", "dicom.read_dicom"),
    Format("PNG", rb"\x89PNG", "raster.read_raster"),
    Format("JPEG", rb"\xff\xd8\xff", "jpeg.read_jpeg"),
    Format("JPEG 2000", rb"\0\0\0\x0cjP  |\xff\x4f\xff\x51", "jpeg.read_jpeg2000"),
    Format("GIF", rb"GIF8[79]a", "raster.read_raster"),
    Format("BMP", rb"BM.{13}\0\0\0", "raster.read_raster"),
    Format("WebP", rb"RIFF....WEBP", "raster.read_raster"),
    Format("WSQ", rb"\xff\xa0\xff[\xa2-\xa8]", "jpeg.read_wsq"),
    Format("TIFF", rb"II[*+]\0|MM\0[*+]", "tiff.read_tiff"),
    Format("Netpbm", rb"P[1-6]\s*(#|\s\d)", "netpbm.read_netpbm"),
    Format(".npy", rb"\x93NUMPY", "arrays.read_npy"),
    Format(".npz", rb"PK\x03\x04", "containers.read_zip"),
    Format("DIPHA", re.escape(DIPHA_MAGIC), "arrays.read_dipha"),
    Format("NIfTI", rb".{344}n\+1\0|.{4}n\+2\0", "nifti_mrc.read_nifti"),
    Format("NRRD", rb"(\xef\xbb\xbf)?NRRD0", "nrrd_metaimage.read_nrrd"),
    Format("HDF5", rb"(|.{512}|.{1024}|.{2048})\x89HDF\r\n", "containers.read_hdf5"),
    Format("MATLAB", rb"MATLAB.{118}(\0\x01IM|\x01\0MI)", "containers.read_matlab"),
    Format("MRC", rb"(?=.{0,15}\0).{208}MAP[ \0]", "nifti_mrc.read_mrc"),
    Format(
        "MetaImage",
        rb"(\xef\xbb\xbf|[^\0]*\n)?\s*(%b) *=" % _META_KEYS,
        "nrrd_metaimage.read_metaimage",
    ),
    Format("NIfTI", rb"(?!ENVI|#\?RADIANCE)", "nifti_mrc.read_nifti_pair", "hdr|img"),
    Format("MGZ", rb"\0\0\0\x01(\0...){4}\0\0\0[\0\1\3\4\x0a]", "nifti_mrc.read_mgh"),
    Format(
        "DICOM",
        rb"(\x02\0|\x08\0)[\0-\x20]\0([A-Z]{2}|..\0\0)|\0\x08\0.[A-Z]{2}",
        "dicom.read_dicom",
    ),
    Format("MRC", _BINARY, "nifti_mrc.read_mrc", "mrcs?|map|ccp4|rec|st|ali"),
    Format("MATLAB", rb"..\0\0|\0\0", "containers.read_matlab", "mat"),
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


@cache
def _pattern(start: bytes) -> re.Pattern[bytes]:
    return re.compile(start, re.DOTALL)


def recognised(head: bytes, name: str) -> Format | None:
    """The format of a file with these first bytes, unless it is text or unknown."""
    for found in _FORMATS:
        is_named = not found.ending or re.search(rf"\.({found.ending})(\.gz)?$", name.lower())
        if is_named and _pattern(found.start).match(head):
            return found
    return None


def refuse_foreign(head: bytes) -> None:
    for name, start in _FOREIGN.items():
        if _pattern(start).match(head):
            raise InputError(
                f"it is in the format {name}, which kenzopy does not read: "
                "save it as TIFF, NRRD or .npy, or pass its array in Python"
            )
