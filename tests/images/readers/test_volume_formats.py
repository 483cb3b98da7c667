"""Volumes as other programs write them: whole, piece by piece, and with their spacing."""

import bz2
import gzip
import os
import pickle
import shutil
import sys
import zlib
from collections import Counter
from pathlib import Path

import h5py
import imagecodecs
import mrcfile
import nibabel
import nrrd
import numpy as np
import pydicom
import pytest
import scipy.io
import tifffile
import zarr
from PIL import Image

import kenzopy as kz
from kenzopy import progress
from kenzopy.errors import InputError, LimitError, MissingExtraError
from kenzopy.images.readers import Options, lazy, open_pixels, read_pixels

FORMATS = Path(__file__).parents[2] / "data" / "formats"
VOLUME = np.random.default_rng(0).integers(0, 3000, (5, 6, 7)).astype(np.uint16)
SIGNED = VOLUME.astype(np.int16) - 1024
OTHER = VOLUME[::-1] // 2
STEPS = (2.5, 0.7, 0.5)
BYTES = VOLUME.tobytes("F")
NRRD = "NRRD0004\ntype: ushort\ndimension: 3\nsizes: 5 6 7\nendian: little\n"
META = "ObjectType = Image\nNDims = 3\nDimSize = 5 6 7\nElementType = MET_USHORT\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def notices(monkeypatch):
    heard = []
    monkeypatch.setattr(progress, "notice_listeners", [heard.append])
    return heard


def read(name, **options):
    return read_pixels(name, Options(**options))


def bars(picture):
    return Counter((bar.degree, bar.birth, bar.death) for bar in picture.barcode())


def write(name, *parts):
    Path(name).write_bytes(b"".join(p.encode() if isinstance(p, str) else p for p in parts))


def dicom(name, pixels, bare=False, **attributes):
    file = pydicom.Dataset()
    file.SOPClassUID, file.SOPInstanceUID = pydicom.uid.CTImageStorage, pydicom.uid.generate_uid()
    colours = "RGB" if pixels.shape[-1] == 3 else "MONOCHROME2"
    file.set_pixel_data(pixels, colours, 8 * pixels.itemsize)
    file.update({"SeriesInstanceUID": "1.2.3", "PixelSpacing": list(STEPS[1:])} | attributes)
    os.makedirs(os.path.dirname(name) or ".", exist_ok=True)
    if bare:
        del file.file_meta
    file.save_as(name, enforce_file_format=not bare, implicit_vr=bare, little_endian=True)


def series(name, volume=VOLUME, prefix="", **attributes):
    """Sagittal slices, whose normal is -x. Names and instance numbers run the wrong way."""
    for k, plane in enumerate(volume):
        place = {"ImagePositionPatient": [-2.5 * k, 0, 0], "InstanceNumber": 9 - k}
        place["ImageOrientationPatient"] = [0, 1, 0, 0, 0, -1]
        dicom(f"{name}/{prefix}{3 * k % 5}", plane, **place | attributes)


def item(**attributes):
    made = pydicom.Dataset()
    made.update(attributes)
    return [made]


def enhanced(name):
    order = [3, 0, 4, 1, 2]
    frames = [
        item(PlanePositionSequence=item(ImagePositionPatient=[0, 0, 2.5 * k]))[0] for k in order
    ]
    shared = item(PixelValueTransformationSequence=item(RescaleSlope=1, RescaleIntercept=-1024))
    groups = {"PerFrameFunctionalGroupsSequence": frames, "SharedFunctionalGroupsSequence": shared}
    dicom(name, VOLUME[order], **groups)


def two_phases(name):
    series(name, OTHER, "a", TemporalPositionIdentifier=1)
    series(name, VOLUME, "b", TemporalPositionIdentifier=2)


def slices(name, ending="png", save=lambda path, plane: Image.fromarray(plane).save(path)):
    os.mkdir(name)
    for k, plane in enumerate(VOLUME):
        save(f"{name}/s{8 + k}.{ending}", plane)
    write(f"{name}/scan.log", "voxel size = 5")
    write(f"{name}/._s8.{ending}", b"\0\5\x16\7")


def listed(name, header):
    for k in range(7):
        write(f"z{k:02}.raw", VOLUME[..., k].tobytes("F"))
    write(name, header)


def mrc(name, **options):
    with mrcfile.new(name, VOLUME, **options) as file:
        file.voxel_size = STEPS[::-1]
        file.set_extended_header(np.zeros(12, "V1"))


def hdf5(name):
    with h5py.File(name, "w") as file:
        array = file.create_dataset("a/b", data=VOLUME, chunks=(2, 3, 4), compression="gzip")
        array.attrs["element_size_um"] = STEPS
        file["voltage"] = 80


def ome_zarr(name):
    axes = [{"name": axis} for axis in "tczyx"]
    scale = [{"type": "scale", "scale": [1, 1, *STEPS]}]
    levels = [{"path": "0", "coordinateTransformations": scale}, {"path": "1"}]
    group = zarr.open_group(name, mode="w", zarr_format=2)
    group.attrs["multiscales"] = [{"axes": axes, "datasets": levels}]
    group.create_array("0", data=np.array([[OTHER, VOLUME]]))
    group.create_array("1", data=np.zeros((1, 2, 3, 3, 4)))


def zipped_zarr(name):
    zarr.create_array("store", data=VOLUME, chunks=(2, 3, 4))
    shutil.make_archive(name.removesuffix(".zip"), "zip", "store")


def hyperstack(name, **options):
    values = np.stack([[OTHER, OTHER], [VOLUME, OTHER]]).swapaxes(1, 2)
    notes = {"axes": "TZCYX", "spacing": 2.5, "unit": "um"}
    tifffile.imwrite(name, values, imagej=True, resolution=(2, (10, 7)), metadata=notes, **options)


def ome_tiff(name, **options):
    sizes = {"PhysicalSizeZ": 2500, "PhysicalSizeZUnit": "nm"}
    notes = {"axes": "CZYX", "PhysicalSizeY": 0.7, "PhysicalSizeX": 0.5} | sizes
    with tifffile.TiffWriter(name, ome=True) as file:
        for channels in ([OTHER, OTHER], [OTHER, VOLUME]):
            file.write(np.array(channels), metadata=notes, **options)


def by_nibabel(kind, values):
    return lambda name: nibabel.save(kind(values, np.diag([*STEPS, 1])), name)


def slicer(name):
    directions = np.array([[np.nan] * 3, [0, -2.5, 0], [0.7, 0, 0], [0, 0.3, 0.4]])
    header = {"kinds": ["list", *["domain"] * 3], "space directions": directions}
    nrrd.write(name, np.array([OTHER, VOLUME]), header | {"space": "RAS", "Segment0_ID": "a: b"})


CHANNEL, FRAME = {"channel": 1}, {"time": 1, "channel": 0}
# The name, how it is written, the options, and the spacing.
FILES = [
    ("a.nrrd", lambda n: nrrd.write(n, VOLUME, {"spacings": STEPS}), {}, STEPS),
    ("raw.nrrd", lambda n: nrrd.write(n, VOLUME.astype(">f4"), {"encoding": "raw"}), {}, None),
    ("a.nhdr", lambda n: nrrd.write(n, VOLUME, {"encoding": "bzip2"}), {}, None),
    ("a.seg.nrrd", slicer, CHANNEL, STEPS),
    ("end.nrrd", lambda n: write(n, NRRD, "encoding: raw\nbyte skip: -1\n\n..", BYTES), {}, None),
    ("bz.nrrd", lambda n: write(n, NRRD, "encoding: bz2\r\n\r\n", bz2.compress(BYTES)), {}, None),
    ("z.nhdr", lambda n: listed(n, NRRD + "encoding: raw\ndata file: z%02d.raw 0 6 1\n"), {}, None),
    (
        "list.mhd",
        lambda n: listed(
            n, META + "ElementDataFile = LIST\n" + "".join(f"z{k:02}.raw\n" for k in range(7))
        ),
        {},
        None,
    ),
    (
        "zlib.mha",
        lambda n: write(
            n,
            META + "CompressedData = True\nElementSpacing = 2.5 0.7 0.5\nElementDataFile = LOCAL\n",
            zlib.compress(BYTES),
        ),
        {},
        STEPS,
    ),
    (
        "vectors.mha",
        lambda n: write(
            n,
            META + "ElementByteOrderMSB = True\nElementNumberOfChannels = 2\n",
            "HeaderSize = -1\nElementDataFile = LOCAL\npadding",
            np.array([OTHER, VOLUME], ">u2").tobytes("F"),
        ),
        CHANNEL,
        None,
    ),
    ("a.mrc", mrc, {}, STEPS),
    ("a.map.gz", lambda n: mrc(n, compression="gzip"), {}, STEPS),
    ("a.mgz", by_nibabel(nibabel.MGHImage, VOLUME.astype("i4")), {}, STEPS),
    ("a.nii", by_nibabel(nibabel.Nifti1Image, np.stack([OTHER, VOLUME], -1)), {"time": 1}, STEPS),
    (
        "warp.nii.gz",
        by_nibabel(nibabel.Nifti1Image, np.stack([OTHER, VOLUME], -1)[:, :, :, None]),
        CHANNEL,
        STEPS,
    ),
    ("a.h5", hdf5, {}, STEPS),
    ("a.zarr", lambda n: zarr.create_array(n, data=VOLUME, chunks=(2, 3, 4)), {}, None),
    ("a.ome.zarr", ome_zarr, CHANNEL, STEPS),
    ("a.zarr.zip", zipped_zarr, {}, None),
    ("a.raw", lambda n: VOLUME.astype(">f4").tofile(n), {"shape": (5, 6, 7), "dtype": ">f4"}, None),
    (
        "a.raw.gz",
        lambda n: write(n, gzip.compress(VOLUME.tobytes())),
        {"shape": (5, 6, 7), "dtype": np.uint16},
        None,
    ),
    ("a.npy", lambda n: np.save(n, np.stack([VOLUME] * 3, -1)), {"channel_axis": -1}, None),
    ("hyper.tif", hyperstack, FRAME, STEPS),
    ("deflated.tif", lambda n: hyperstack(n, compression="zlib"), FRAME, STEPS),
    ("a.ome.tif", lambda n: ome_tiff(n, compression="lzw"), {"series": 1, "channel": 1}, STEPS),
    ("j2k.tif", lambda n: tifffile.imwrite(n, VOLUME, compression="jpeg2000"), {}, None),
    ("pngs", slices, {}, None),
    ("tiffs", lambda n: slices(n, "tif", tifffile.imwrite), {}, None),
    ("texts", lambda n: slices(n, "csv", np.savetxt), {}, None),
    (
        "raws",
        lambda n: slices(n, "raw", lambda path, plane: plane.tofile(path)),
        {"shape": (6, 7), "dtype": "u2"},
        None,
    ),
    ("ct", lambda n: series(n + "/study/1", SIGNED, RescaleIntercept=1024), {}, STEPS),
    ("old", lambda n: series(n, bare=True), {}, STEPS),
    ("phases", two_phases, {"time": 1}, STEPS),
]


@pytest.mark.parametrize(("name", "save", "options", "spacing"), FILES, ids=[f[0] for f in FILES])
def test_a_volume_is_the_same_whole_and_in_pieces(name, save, options, spacing, monkeypatch):
    save(name)
    whole = read(name, **options)
    assert np.array_equal(whole.values, VOLUME)
    assert whole.spacing == (spacing and pytest.approx(spacing))
    monkeypatch.setattr(lazy, "LAZY_FROM", 100)
    values = open_pixels(name, Options(**options)).values
    assert np.array_equal(pickle.loads(pickle.dumps(values))[1:4, 2:, :3], VOLUME[1:4, 2:, :3])
    picture = kz.image(name, filtration="sublevel", block=4, **options)
    assert picture.in_blocks and not picture.in_memory
    assert bars(picture) == bars(kz.image(VOLUME, filtration="sublevel"))
    parts = [path for path in Path().rglob("*") if path.is_file() and "store" not in path.parts]
    parts = [path for path in parts if path.name != "scan.log" and not path.name.startswith("._")]
    assert {str(path.resolve()) for path in parts} <= set(picture.source_files)


def test_volumes_past_the_limit_of_memory_open():
    shape = (900, 900, 900)
    with h5py.File("a.h5", "w") as file:
        file.create_dataset("a", shape, "u1", chunks=(50, 50, 50))
    zarr.create_array("a.zarr", shape=shape, dtype="u1", chunks=(50, 50, 50))
    mrcfile.new_mmap("a.mrc", shape).close()
    with open("a.raw", "wb") as file:
        file.truncate(900**3)
    os.mkdir("slices")
    Image.new("L", shape[1:]).save("slices/0.png")
    for k in range(1, 900):
        os.link("slices/0.png", f"slices/{k}.png")
    for name in ("a.h5", "a.zarr", "a.mrc", "a.raw", "slices"):
        options = Options(shape=shape, dtype="u1") if name == "a.raw" else None
        values = open_pixels(name, options).values
        assert values.shape == shape and not values[897:, :2, 5:9].any()
        with pytest.raises(LimitError):
            read_pixels(name, options)


def test_time_stays_an_axis(monkeypatch):
    hyperstack("a.tif", compression="zlib")
    two_phases("ct")
    monkeypatch.setattr(lazy, "LAZY_FROM", 100)
    for name in ("a.tif", "ct"):
        values = open_pixels(name, Options(channel=0)).values
        assert np.array_equal(values[:, 1:3, 2:], np.array([OTHER, VOLUME])[:, 1:3, 2:])


def test_a_disc_with_an_index_and_copies_in_two_formats():
    series("disc/A/B")
    shutil.copy(Path(pydicom.__file__).parent / "data/test_files/dicomdirtests/DICOMDIR", "disc")
    assert np.array_equal(read("disc").values, VOLUME)
    slices("both")
    for k in range(8, 13):
        tifffile.imwrite(f"both/s{k}.tif", VOLUME[0])
    with pytest.raises(InputError, match="2 series"):
        read("both")


def test_enhanced_dicom_has_its_scale_and_positions_in_groups():
    enhanced("a.dcm")
    assert np.array_equal(read("a.dcm").values, SIGNED) and read("a.dcm").spacing == STEPS


def test_each_slice_of_pet_has_its_own_scale():
    for k, slope in enumerate([1, 0.5]):
        dicom(f"pet/{k}", VOLUME[k], InstanceNumber=k, RescaleSlope=slope, RescaleIntercept=0)
    assert np.array_equal(read("pet").values, [VOLUME[0], VOLUME[1] / 2])


def test_dicom_series_are_kept_apart(notices):
    series("ct", SeriesNumber=2, SeriesDescription="lung")
    series("ct", OTHER, "x", SeriesNumber=1, SeriesInstanceUID="1.2.4")
    with pytest.raises(InputError, match=r"2 series .*1: lung 5 x 6 x 7.*--series"):
        read("ct")
    assert np.array_equal(read("ct", series=1).values, VOLUME)
    os.remove("ct/1")
    assert len(read("ct", series=1).values) == 4 and "may be missing" in notices[0]
    write("ct/1", "")
    with pytest.raises(InputError, match="is not DICOM"):
        read("ct", series=1)


@pytest.mark.parametrize(
    ("syntax", "encode"),
    [
        ("JPEGLSLossless", imagecodecs.jpegls_encode),
        ("JPEG2000Lossless", imagecodecs.jpeg2k_encode),
        ("JPEGLosslessSV1", lambda x: imagecodecs.jpeg8_encode(x, lossless=True, bitspersample=16)),
    ],
)
def test_compressed_dicom_keeps_its_sign(syntax, encode):
    dicom("a.dcm", SIGNED[0])
    file = pydicom.dcmread("a.dcm")
    file.PixelData = pydicom.encaps.encapsulate([bytes(encode(SIGNED[0].view("u2")))])
    file.file_meta.TransferSyntaxUID = getattr(pydicom.uid, syntax)
    file.save_as("a.dcm")
    assert np.array_equal(read("a.dcm").values, SIGNED[0])


@pytest.mark.parametrize(("bits", "signed"), [(4, 0), (8, 1), (9, 0), (12, 1), (16, 1), (20, 0)])
@pytest.mark.parametrize("form", ["jp2", "j2k"])
def test_jpeg_2000_keeps_depth_and_sign(bits, signed, form):
    size = 1 if bits <= 8 else 2 if bits <= 16 else 4
    values = (VOLUME[0].astype(int) * 99 % 2**bits - signed * 2 ** (bits - 1)).astype(
        f"{'ui'[signed]}{size}"
    )
    write("a", imagecodecs.jpeg2k_encode(values, bitspersample=bits, codecformat=form))
    assert np.array_equal(read("a").values, values)


def test_deep_jpeg():
    colours = np.moveaxis(VOLUME[:3], 0, -1)
    write("a.jp2", imagecodecs.jpeg2k_encode(colours, bitspersample=12))
    assert np.array_equal(read("a.jp2", channel=2).values, VOLUME[2])
    write("a.jpg", imagecodecs.jpeg8_encode(VOLUME[0], lossless=True, bitspersample=12))
    assert np.array_equal(read("a.jpg").values, VOLUME[0]) and read("a.jpg").white == 4095


@pytest.mark.parametrize("codec", [None, "lzw", "zstd", "png", "webp", "jpegxl"])
def test_one_colour_of_a_tiff(codec):
    colours = np.moveaxis(VOLUME[:3], 0, -1).astype("u1")
    extra = {"compressionargs": {"lossless": True}} if codec in ("webp", "jpegxl") else {}
    tifffile.imwrite("a.tif", colours, compression=codec, **extra)
    assert np.array_equal(read("a.tif", channel=1).values, colours[..., 1])


def test_pictures_of_a_tiff_that_are_no_previews_are_series():
    with tifffile.TiffWriter("a.tif") as file:
        file.write(VOLUME[0], metadata=None)
        file.write(VOLUME[1, 1:], metadata=None)
    with pytest.raises(InputError, match="--series"):
        read("a.tif")
    assert np.array_equal(read("a.tif", series=1).values, VOLUME[1, 1:])


def test_unsigned_bytes_of_mrc():
    values = (VOLUME % 256).astype("u1")
    with mrcfile.new("a.mrc", values.view("i1")) as file:
        assert file.header.dmin < 0
    assert np.array_equal(read("a.mrc").values, values.view("i1"))
    data = bytearray(Path("a.mrc").read_bytes())
    data[152:156] = b"IMOD"
    write("a.mrc", data)
    assert np.array_equal(read("a.mrc").values, values)


def test_plane_metaimage_and_text_nrrd():
    header = "NDims = 2\nTransformMatrix = 1 0 0 1\nDimSize = 3 2\nElementType = MET_LONG\n"
    write("a.mha", header, "ElementDataFile = LOCAL\n", np.arange(6, dtype="<i4").tobytes())
    assert read("a.mha").values.tolist() == [[0, 3], [1, 4], [2, 5]]
    nrrd.write("a.nrrd", SIGNED, {"encoding": "ascii"})
    assert np.array_equal(read("a.nrrd").values, SIGNED)


def test_matlab_variables_and_fields():
    scipy.io.savemat("a.mat", {"V": VOLUME, "dx": 0.5, "note": "CT", "s": {"mask": OTHER > 700}})
    assert np.array_equal(read("a.mat").values, VOLUME)
    assert np.array_equal(read("a.mat", dataset="s.mask").values, OTHER > 700)
    with pytest.raises(InputError, match="no array of numbers named 'W', only V, s/mask"):
        read("a.mat", dataset="W")


def test_a_folder_skips_a_preview_and_refuses_a_broken_slice(notices):
    slices("scan")
    Image.new("L", (3, 3)).save("scan/preview.bmp")
    assert np.array_equal(read("scan").values, VOLUME) and "preview.bmp is skipped" in notices[0]
    for k in range(2):
        Image.new("L", (7, 6)).save(f"scan/mask{k}.png")
    with pytest.raises(InputError, match=r"0: mask#, 1: s#.*--series"):
        read("scan")
    write("scan/s9.png", "")
    with pytest.raises(InputError, match=r"s9\.png"):
        read("scan", series=1)
    assert read(FORMATS / "split_ome").values.shape == (3, 6, 7)


def external_link(name):
    with h5py.File(name, "w") as file:
        file["a"] = h5py.ExternalLink("../secret", "a")


def external_bytes(name):
    with h5py.File(name, "w") as file:
        file.create_dataset("a", (5, 6, 7), "u2", external=[("../secret", 0, len(BYTES))])


def ome_set(name):
    data = (FORMATS / "split_ome" / "z0.ome.tif").read_bytes()
    write(name, data.replace(b"z0.ome.tif", b"a_b_c_d_ef").replace(b"z1.ome.tif", b".//../a.tf"))
    write("inner/a_b_c_d_ef", data)


@pytest.mark.parametrize(
    "save",
    [
        lambda n: write(n, META, "ElementDataFile = ../secret\n"),
        lambda n: write(n, META, f"ElementDataFile = {os.path.abspath('secret')}\n"),
        lambda n: write(n, META, "ElementDataFile = LIST\n..\\secret\n"),
        lambda n: write(n, NRRD, "encoding: raw\ndata file: ../secret\n"),
        external_link,
        external_bytes,
        ome_set,
    ],
)
def test_a_header_may_not_point_outside_its_folder(save):
    os.mkdir("inner")
    write("secret", BYTES)
    save("inner/header")
    with pytest.raises(InputError, match="outside its own folder"):
        read("inner/header", dataset="a")


@pytest.mark.parametrize(
    "header",
    [
        META + "ElementDataFile = LOCAL\n",
        META + "CompressedData = True\nElementDataFile = LOCAL\n",
        NRRD + "encoding: gzip\n\n",
        NRRD + "encoding: text\n\n",
    ],
)
def test_a_huge_header_is_refused(header):
    write("a", header.replace("5 6 7", "9000 9000 9000"), BYTES)
    with pytest.raises(LimitError, match="limit"):
        open_pixels("a")


@pytest.mark.parametrize(
    ("name", "module", "called"),
    [
        ("two_arrays.h5", "h5py", "HDF5"),
        ("chunks.zarr", "zarr", "Zarr"),
        ("ridges.wsq", "wsq", "WSQ"),
        ("jpeg2000.tif", "imagecodecs", "JPEG2000"),
        ("packed_14bit.tif", "imagecodecs", "14 bits"),
        ("jpeg_lossless.dcm", "imagecodecs", "JPEG Lossless"),
    ],
)
def test_a_missing_library_is_named_with_its_extra(name, module, called, monkeypatch):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(MissingExtraError, match=rf"{name}: .*{called}.*pip install .*\[formats\]"):
        read(FORMATS / name)


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("colour.png", {"channel": 3}, "channels 0 to 2, not 3"),
        ("scan.nii", {"time": 1}, "just one time point"),
        ("scan.nii", {"series": 1}, "just one series"),
        ("scan.nii", {"dataset": "a"}, "only HDF5"),
        ("scan.nii", {"shape": (6, 4, 7)}, "of its own"),
        ("rock.raw", {}, "--shape .* --dtype"),
        ("rock.raw", {"dtype": "u2"}, "--shape"),
        ("rock.raw", {"shape": (4, 6, 7), "dtype": "u1"}, "168 bytes, and it has 336"),
        ("rock.raw", {"shape": (4, 6, 7), "dtype": "object"}, "numpy type"),
        ("slices.txt", {"shape": (4, 6, 8)}, "168 numbers"),
        ("version5.mat", {"channel": 1}, "--channel-axis"),
        ("colour.png", {"channel": -1}, "from 0 on"),
    ],
)
def test_an_option_that_does_not_fit_is_refused(name, options, message):
    with pytest.raises(InputError, match=message):
        kz.image(FORMATS / name, filtration="sublevel", **options)


def test_other_formats_are_called_by_name():
    write("a.vtk", "# vtk DataFile Version 3.0\nDIMENSIONS 2 2 1\n1 2\n3 4\n")
    with pytest.raises(InputError, match="format VTK"):
        read("a.vtk")


def test_an_array_with_colours(recwarn):
    colours = np.moveaxis(VOLUME[:3], 0, -1).astype("u1")
    with pytest.warns(Warning, match="read as a volume.*channel_axis"):
        assert kz.image(colours, filtration="sublevel").shape == (6, 7, 3)
    recwarn.clear()

    def pixels(source, **options):
        return kz.image(source, filtration="sublevel", **options).pixels

    assert np.array_equal(pixels(colours, channel_axis="none"), colours)
    assert np.array_equal(pixels(colours, channel_axis=2), pixels(Image.fromarray(colours)))
    assert np.array_equal(pixels(colours, channel_axis=-1, channel=1), colours[..., 1])
    assert np.array_equal(pixels(Image.fromarray(colours), channel=1), colours[..., 1])
    assert not recwarn


def test_regions_and_nan_in_pieces(monkeypatch):
    inside = OTHER > 300
    np.save("a.npy", np.where(inside, VOLUME, np.nan))
    np.save("region.npy", inside)
    wanted = bars(kz.image(VOLUME, filtration="sublevel", mask=~inside))
    monkeypatch.setattr(lazy, "LAZY_FROM", 100)
    for options in ({"nan": "absent"}, {"region": "region.npy"}):
        assert bars(kz.image("a.npy", filtration="sublevel", block=4, **options)) == wanted


def test_a_file_cut_short_gives_one_error_and_no_noise(capfd):
    endings = (".dcm", ".nrrd", ".mha", ".mrc", ".mgz", ".h5", ".mat", ".wsq", ".jp2", ".tif")
    for path in FORMATS.iterdir():
        if path.suffix in endings and "preview" not in path.name:
            write(path.name, path.read_bytes()[: path.stat().st_size // 2])
            with pytest.raises(InputError):
                read(path.name)
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("source", [".", "part.h5"])
@pytest.mark.parametrize(
    ("array", "message"),
    [
        ("stored", None),
        ("near", None),
        ("far", "outside its own folder"),
        ("absent", "missing"),
        ("virtual", "made of another"),
    ],
)
def test_the_sources_of_a_virtual_dataset_are_checked(source, array, message):
    def add_virtual(file, name, *origin):
        layout = h5py.VirtualLayout(VOLUME.shape, VOLUME.dtype)
        layout[...] = h5py.VirtualSource(*origin, VOLUME.shape)
        file.create_virtual_dataset(name, layout)

    os.mkdir("inner")
    for name in "far.h5", "inner/near.h5", "inner/part.h5", "inner/whole.h5":
        with h5py.File(name, "w") as file:
            file["stored"] = VOLUME
            file["near"] = h5py.ExternalLink("near.h5", "stored")
            file["far"] = h5py.ExternalLink("../far.h5", "stored")
            add_virtual(file, "virtual", "../far.h5", "stored")
            add_virtual(file, "a", source, array)
    if message is None:
        assert np.array_equal(read("inner/whole.h5", dataset="a").values, VOLUME)
    else:
        with pytest.raises(InputError, match=message):
            read("inner/whole.h5", dataset="a")


def test_all_the_lines_that_a_header_says_are_skipped():
    write("a", NRRD, "encoding: raw\nline skip: 100002\n\n", "\n" * 100_002, BYTES)
    assert np.array_equal(read("a").values, VOLUME)


def test_a_plain_stack_saved_as_ome_is_a_volume_unless_its_channels_are_named():
    tifffile.imwrite("plain.ome.tif", VOLUME)
    assert np.array_equal(read("plain.ome.tif").values, VOLUME)
    assert np.array_equal(read("plain.ome.tif", channel=1).values, VOLUME[1])
    tifffile.imwrite("dyes.ome.tif", VOLUME, metadata={"Channel": {"Name": list("abcde")}})
    with pytest.raises(InputError, match="5 channels"):
        read("dyes.ome.tif")
