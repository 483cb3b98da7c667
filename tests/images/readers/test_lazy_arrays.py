"""Large files stay on disk, and each box of them is that of the whole array."""

import gzip
import pickle

import nibabel
import numpy as np
import pytest
import tifffile
from PIL import Image

import kenzopy as kz
from kenzopy.images.readers import lazy, open_pixels, read_pixels

VOLUME = np.random.default_rng(0).integers(0, 3000, (7, 9, 11)).astype(np.uint16)


def scaled_nifti(path):
    volume = nibabel.Nifti1Image(VOLUME.astype(np.int16), np.eye(4))
    volume.header.set_slope_inter(0.3, -1024)
    nibabel.save(volume, path)


def gzipped_npy(path):
    with gzip.open(path, "wb") as file:
        np.save(file, VOLUME)


def lzw_stack(path):
    first, *others = map(Image.fromarray, VOLUME)
    first.save(path, save_all=True, append_images=others, compression="tiff_lzw")


WRITERS = {
    "plain.npy": lambda path: np.save(path, VOLUME),
    "fortran.npy": lambda path: np.save(path, np.asfortranarray(VOLUME).astype(">f4")),
    "a.npy.gz": gzipped_npy,
    "a.nii": scaled_nifti,
    "a.nii.gz": scaled_nifti,
    "a.img": scaled_nifti,
    "plain.tif": lambda path: tifffile.imwrite(path, VOLUME, byteorder=">"),
    "imagej.tif": lambda path: tifffile.imwrite(path, VOLUME, imagej=True, truncate=True),
    "deflate.tif": lambda path: tifffile.imwrite(path, VOLUME, compression="zlib", predictor=True),
    "inverted.tif": lambda path: tifffile.imwrite(path, VOLUME, photometric="miniswhite"),
    "colour.tif": lambda path: tifffile.imwrite(path, np.stack([VOLUME, VOLUME // 2, VOLUME], -1)),
    "lzw.tif": lzw_stack,
}


@pytest.mark.parametrize("name", WRITERS)
@pytest.mark.parametrize("gap", [8, 50, 1 << 14])
def test_boxes_are_those_of_the_whole(name, gap, tmp_path, monkeypatch):
    WRITERS[name](path := tmp_path / name)
    whole = read_pixels(path)
    monkeypatch.setattr(lazy, "LAZY_FROM", 1)
    monkeypatch.setattr(lazy, "_SKIPPED_BYTES", gap)
    pixels = open_pixels(path)
    assert isinstance(pixels.values, lazy.LazyArray) and pixels.white == whole.white
    for values in (pixels.values, pickle.loads(pickle.dumps(pixels.values))):
        assert (values.shape, values.dtype) == (whole.values.shape, whole.values.dtype)
        for box in (np.s_[2:5, 1:8, 3:4], np.s_[:, 8:], np.s_[6:], np.s_[:]):
            assert np.array_equal(values[box], whole.values[box])


def test_a_file_that_changes_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(lazy, "LAZY_FROM", 1)
    np.save(path := tmp_path / "a.npy", VOLUME)
    values = open_pixels(path).values
    np.save(path, VOLUME[1:])
    with pytest.raises(kz.InputError, match=r"a\.npy: it has changed"):
        values[:2]
    path.write_bytes(path.read_bytes()[:-9])
    with pytest.raises(kz.InputError, match="cut short"):
        open_pixels(path)
