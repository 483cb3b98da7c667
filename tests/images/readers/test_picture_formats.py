"""Binary formats: each ordinary form gives the pixels that were saved."""

import gzip
import io
import os
import random
import struct
import sys
import zlib
from pathlib import Path

import nibabel
import numpy as np
import pytest
import tifffile
from PIL import Image, ImageOps

from kenzopy.errors import InputError, KenzopyError, LimitError
from kenzopy.images.readers import read_pixels, tiff_pages

pytestmark = pytest.mark.filterwarnings("error")

VARIANTS = Path(__file__).parents[2] / "data" / "variants"
FILES = sorted(path for path in VARIANTS.iterdir() if path.suffix not in ("", ".md"))


def noise(shape, dtype="u1"):
    top = 1000 if np.dtype(dtype).kind == "f" else np.iinfo(dtype).max
    return (np.random.default_rng(0).random(shape) * top).astype(dtype)


def brightness(rgb):
    return np.floor(rgb[..., :3] @ np.array([19595, 38470, 7471]) / 65536 + 0.5)


def dipha(shape, values, kind=1):
    header = [8067171840, kind, int(np.prod(shape, dtype=object)), len(shape), *shape]
    return struct.pack(f"<{len(header)}q", *header) + np.asarray(values, "<f8").tobytes("F")


def png(width, height, colour_type, rows=b""):
    def chunk(data):
        return struct.pack(">I", len(data) - 4) + data + struct.pack(">I", zlib.crc32(data))

    header = struct.pack(">IIBBBBB", width, height, 16, colour_type, 0, 0, 0)
    chunks = b"IHDR" + header, b"IDAT" + zlib.compress(rows), b"IEND"
    return b"\x89PNG\r\n\x1a\n" + b"".join(map(chunk, chunks))


@pytest.fixture
def read(tmp_path):
    def read(data):
        (tmp_path / "picture").write_bytes(data)
        return read_pixels(tmp_path / "picture")

    return read


def by_pillow(values, format, **options):
    frames = [Image.fromarray(v) for v in (values if isinstance(values, list) else [values])]
    if len(frames) > 1:
        options.update(save_all=True, append_images=frames[1:])
    frames[0].save(stream := io.BytesIO(), format, **options)
    return stream.getvalue()


def by_tifffile(values, **options):
    tifffile.imwrite(stream := io.BytesIO(), values, **options)
    return stream.getvalue()


def by_numpy(values):
    np.save(stream := io.BytesIO(), values)
    return stream.getvalue()


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_every_variant_is_the_same_picture(path):
    pixels = read_pixels(path)
    ink = pixels.values != 0 if pixels.white is None else pixels.values < pixels.white / 2
    assert ink.sum() == 190
    assert np.array_equal(ink, np.load(VARIANTS / "bool.npy"))


@pytest.mark.parametrize("orientation", range(1, 9))
def test_orientation_is_that_of_a_viewer(read, orientation):
    exif = Image.Exif()
    exif[274] = orientation
    data = by_pillow(noise((3, 5)), "PNG", exif=exif)
    shown = np.array(ImageOps.exif_transpose(Image.open(io.BytesIO(data))))
    assert np.array_equal(read(data).values, shown)
    data = by_tifffile(noise((3, 5)), extratags=[(274, "H", 1, orientation)])
    assert np.array_equal(read(data).values, shown)


@pytest.mark.parametrize(("colour_type", "channels"), [(2, 3), (4, 2), (6, 4)])
def test_deep_png_keeps_sixteen_bits(read, colour_type, channels):
    samples = noise((4, 5, channels), "u2")
    expected = brightness(samples) if channels > 2 else samples[..., 0].copy()
    if channels != 3:
        samples[..., -1] = 65535
        samples[0, 0, -1], expected[0, 0] = 0, 65535
    rows = b"".join(b"\0" + row.astype(">u2").tobytes() for row in samples)
    pixels = read(png(5, 4, colour_type, rows))
    assert pixels.white == 65535
    assert np.array_equal(pixels.values, expected)


@pytest.mark.parametrize("format", ["GIF", "PNG", "TIFF"])
def test_frames_are_slices(read, format):
    volume = noise((3, 4, 5))
    assert np.array_equal(read(by_pillow(list(volume), format)).values, volume)


@pytest.mark.parametrize("compression", ["tiff_lzw", "packbits", "tiff_adobe_deflate"])
@pytest.mark.parametrize(
    ("dtype", "predictor", "white"),
    [("u1", 1, 255), ("u1", 2, 255), ("u2", 2, 65535), ("i4", 1, None), ("f4", 3, None)],
)
def test_compressed_tiff_stack(read, compression, dtype, predictor, white):
    volume = noise((3, 11, 7), dtype)
    tags = {278: 4} | ({} if compression == "packbits" else {317: predictor})
    pixels = read(by_pillow(list(volume), "TIFF", compression=compression, tiffinfo=tags))
    assert np.array_equal(pixels.values, volume)
    assert pixels.white == white


@pytest.mark.parametrize("planes", ["contig", "separate"])
@pytest.mark.parametrize("layout", [{"tile": (16, 16)}, {"rowsperstrip": 7, "byteorder": ">"}])
def test_borrowed_codec_on_deep_colour(read, monkeypatch, planes, layout):
    rgb = noise((20, 37, 3), "u2")
    stored = rgb if planes == "contig" else np.moveaxis(rgb, -1, 0)
    options = {"photometric": "rgb", "compression": "zlib", "predictor": True}
    data = by_tifffile(stored, planarconfig=planes, **options, **layout)
    assert np.array_equal(read(data).values, brightness(rgb))
    monkeypatch.setattr(tiff_pages, "_BUILT_IN_CODECS", set())
    monkeypatch.setattr(tiff_pages, "_BORROWED_CODECS", {8})
    monkeypatch.setitem(sys.modules, "imagecodecs", None)
    assert np.array_equal(read(data).values, brightness(rgb))


@pytest.mark.parametrize("compression", ["group4", "tiff_lzw", "raw"])
def test_bilevel_tiff(read, compression):
    paper = noise((9, 13)) > 100
    pixels = read(by_pillow(paper, "TIFF", compression=compression))
    assert np.array_equal(pixels.values, 255 * paper)


def test_tiff_tells_colour_from_depth(read):
    values = noise((4, 5, 3))
    assert np.array_equal(read(by_tifffile(values, photometric="rgb")).values, brightness(values))
    assert np.array_equal(read(by_tifffile(values, photometric="minisblack")).values, values)
    stack = noise((6, 4, 5))
    assert np.array_equal(read(by_tifffile(stack, imagej=True)).values, stack)
    with pytest.raises(InputError, match="2 channels"):
        read(by_tifffile(noise((3, 2, 4, 5)), imagej=True, metadata={"axes": "ZCYX"}))


def test_tiff_palette_pages_and_thumbnail(read):
    values = noise((4, 5))
    inverted = np.tile(np.arange(255, -1, -1, dtype="u2") * 257, (3, 1))
    assert np.array_equal(read(by_tifffile(values, colormap=inverted)).values, 255 - values)
    with tifffile.TiffWriter(stream := io.BytesIO()) as writer:
        writer.write(values)
        writer.write(values // 2)
        writer.write(values[:2, :2], subfiletype=1)
    assert np.array_equal(read(stream.getvalue()).values, [values, values // 2])


def test_a_stack_cut_short_is_not_a_smaller_stack(read):
    data = by_pillow(list(noise((4, 20, 20))), "TIFF")
    for length in range(100, len(data) - 20, 97):
        with pytest.raises(InputError):
            read(data[:length])


@pytest.mark.parametrize("kind", [nibabel.Nifti1Image, nibabel.Nifti2Image])
def test_nifti_is_scaled_and_may_be_gzipped(read, kind):
    volume = kind(noise((3, 4, 5), "i2"), np.eye(4))
    volume.header.set_slope_inter(2, -1)
    for data in (volume.to_bytes(), gzip.compress(volume.to_bytes())):
        assert np.array_equal(read(data).values, 2.0 * noise((3, 4, 5), "i2") - 1)


def test_nifti_pair(tmp_path):
    nibabel.Nifti1Pair(noise((3, 4, 5)), np.eye(4)).to_filename(tmp_path / "a.img")
    assert np.array_equal(read_pixels(tmp_path / "a.hdr").values, noise((3, 4, 5)))


def test_dipha_has_its_first_axis_fastest(read):
    assert read(dipha((2, 3), range(6))).values.tolist() == [[0, 2, 4], [1, 3, 5]]


def test_archive_of_one_array(read):
    np.savez_compressed(stream := io.BytesIO(), volume=noise((2, 3, 4), "u8"))
    assert np.array_equal(read(stream.getvalue()).values, noise((2, 3, 4), "u8"))


@pytest.mark.parametrize(
    ("data", "values", "white"),
    [
        (b"P5 2 1 1000\n\x03\xe8\x00\x0a", [[1000, 10]], 1000),
        (b"P5\r\n2 1\r\n255\r\n\x01\x02", [[1, 2]], 255),
        (b"P3\n2 1\n9\n9 9 9 # white\n0 9 0", [[9, 5]], 9),
        (b"P6 1 1 255\n\xff\0\0", [[76]], 255),
    ],
)
def test_netpbm_keeps_its_values(read, data, values, white):
    assert (read(data).values.tolist(), read(data).white) == (values, white)


@pytest.mark.skipif(not os.path.isdir("/dev/fd"), reason="needs paths for pipes")
def test_pipe():
    reading, writing = os.pipe()
    os.write(writing, by_numpy(np.eye(2)))
    os.close(writing)
    assert read_pixels(f"/dev/fd/{reading}").values.tolist() == [[1, 0], [0, 1]]
    os.close(reading)


def huge_tiff():
    stream = io.BytesIO(by_tifffile(noise((2, 2)), metadata=None))
    with tifffile.TiffFile(stream) as file:
        for name in ("ImageWidth", "ImageLength", "RowsPerStrip"):
            file.pages[0].tags[name].overwrite(10**6)
    return stream.getvalue()


def huge_nifti():
    data = bytearray(nibabel.Nifti1Image(noise((2, 2, 2)), np.eye(4)).to_bytes())
    data[42:48] = struct.pack("<3h", 10**4, 10**4, 10**4)
    return bytes(data)


@pytest.mark.parametrize(
    "data",
    [
        png(10**6, 10**6, 0),
        b"P5 1000000 1000000 255\n",
        dipha((10**6, 10**6), []),
        by_numpy(np.eye(2)).replace(b"(2, 2), }" + 12 * b" ", b"(1000000, 1000000), }"),
        huge_tiff(),
        huge_nifti(),
    ],
    ids=["png", "pgm", "dipha", "npy", "tiff", "nifti"],
)
def test_a_huge_header_is_refused(read, data):
    with pytest.raises(LimitError, match="limit"):
        read(data)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (by_numpy(np.array([{}, 1], object)), "pickled"),
        (by_numpy(np.array([1j])), "real numbers"),
        (by_numpy(np.eye(3))[:-8], "promises 9 values and 8 follow"),
        (by_pillow(noise((30, 30)), "PNG")[:300], "PNG file is damaged"),
        (dipha((1,), [0], kind=7), "type 7"),
        (b"P2 2 1 9\n1 10", "above its largest value"),
        (b"\1\2\3\4\5\6", "not a PNG, JPEG"),
        (b"", "no pixels"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_broken_file_is_named_with_its_fault(read, data, message):
    with pytest.raises(InputError, match=f"cannot read .*picture: .*{message}"):
        read(data)


def test_missing_file_and_folder(tmp_path):
    for path in (tmp_path / "absent.png", tmp_path):
        with pytest.raises(InputError, match="cannot read"):
            read_pixels(path)


def test_damage_gives_pixels_or_one_error_and_no_noise(read, capfd):
    generator = random.Random(0)
    samples = [path.read_bytes() for path in FILES if path.stat().st_size < 2000]
    samples += [dipha((2, 3), range(6)), gzip.compress(by_numpy(np.eye(3)))]
    samples += [nibabel.Nifti1Image(noise((2, 3, 4)), np.eye(4)).to_bytes()]
    for sample in samples * 15:
        data = bytearray(sample)
        at = generator.randrange(len(data))
        data[at : at + generator.choice([0, 1, 1, 9999])] = generator.randbytes(1)
        try:
            assert read(bytes(data)).values.dtype.kind in "biuf"
        except KenzopyError as error:
            assert "\n" not in str(error)
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("compression", "junk"), [("tiff_lzw", b"\xff"), ("jpeg", b"\xff"), ("group4", b"\x02")]
)
def test_libtiff_prints_nothing_about_a_damaged_strip(compression, junk, tmp_path, capfd):
    noise = np.random.default_rng(0).integers(0, 256, (40, 40), np.uint8)
    path = tmp_path / "damaged.tif"
    picture = Image.fromarray(noise > 127 if compression == "group4" else noise)
    picture.save(path, compression=compression)
    assert read_pixels(path).values.shape == (40, 40)
    data = path.read_bytes()
    path.write_bytes(data[:8] + junk * 100 + data[108:])
    with pytest.raises(InputError, match="damaged"):
        read_pixels(path)
    assert capfd.readouterr() == ("", "")
