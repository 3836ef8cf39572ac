"""Writes one network, one map and one series in every form, into the working folder."""

import csv
import datetime
import gzip
import os
import random

import igraph
import networkx
import numpy
import openpyxl
import scipy.io
from openpyxl.utils.datetime import CALENDAR_MAC_1904
from osgeo import gdal, osr

gdal.UseExceptions()
random.seed(1)


def write_csv(name, rows):
    with open(name, "w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)
    with open(name, "rb") as plain, gzip.open(name + ".gz", "wb") as packed:
        packed.write(plain.read())


def write_networks(stem, directed):
    names = ["Åland", "New York", "b&c"] + [f"n{i}" for i in range(3, 12)]
    pairs = [
        (a, b) for a in range(12) for b in range(12) if a < b or (directed and a > b)
    ]
    pairs = [(a, b) for a, b in pairs if a == 0 or random.random() < 0.3]
    weights = [random.randint(1, 40) / 10 for _ in pairs]
    rows = [(names[a], names[b], weight) for (a, b), weight in zip(pairs, weights)]
    write_csv(stem + ".csv", [("from", "to", "weight")] + rows)

    graph = networkx.DiGraph() if directed else networkx.Graph()
    graph.add_nodes_from(names)
    graph.add_weighted_edges_from(rows)
    networkx.write_gml(graph, stem + "-networkx.gml")
    networkx.write_gml(graph, stem + "-networkx.gml.gz")
    networkx.write_graphml(graph, stem + "-networkx.graphml")
    networkx.write_pajek(graph, stem + "-networkx.net")
    matrix = networkx.to_numpy_array(graph)
    scipy.io.mmwrite(stem + "-dense.mtx", matrix)
    scipy.io.mmwrite(stem + "-scipy.mtx", scipy.sparse.coo_matrix(matrix))

    other = igraph.Graph(pairs, directed=directed, edge_attrs={"weight": weights})
    other.write_pajek(stem + "-igraph.net")
    other.vs["name"] = names
    other.write_gml(stem + "-igraph.gml")
    other.write_graphml(stem + "-igraph.graphml")
    other.write_graphmlz(stem + "-igraph.graphmlz")

    book = openpyxl.Workbook()
    for row in [("Ferries",), (), (None, "From", "To", "Weight")] + [
        (None, *row) for row in rows
    ]:
        book.active.append(row)
    square = book.create_sheet("as a matrix")
    for row in [[None] + names] + [
        [name] + list(line) for name, line in zip(names, matrix)
    ]:
        square.append(row)
    book.save(stem + ".xlsx")


def write_map(
    name,
    cells,
    kind,
    no_data,
    options=(),
    epsg=32633,
    corner=(500000, 30, 0, 6000000, 0, -30),
):
    image = gdal.GetDriverByName("MEM").Create(
        "", cells.shape[1], cells.shape[0], 2, kind
    )
    image.SetGeoTransform(corner)
    system = osr.SpatialReference()
    system.ImportFromEPSG(epsg)
    image.SetSpatialRef(system)
    for band in (1, 2):
        image.GetRasterBand(band).SetNoDataValue(no_data)
        image.GetRasterBand(band).WriteArray(
            numpy.where(numpy.isnan(cells), no_data, cells + band - 1)
        )
    if "scaled" in name:
        image.GetRasterBand(1).SetScale(0.5)
        image.GetRasterBand(1).SetOffset(-3)
    if "point" in name:
        image.SetMetadataItem("AREA_OR_POINT", "Point")
    bands = [1, 2] if "bands" in name else [1]
    gdal.Translate(name, image, bandList=bands, creationOptions=list(options))


def write_maps():
    cells = numpy.random.default_rng(1).integers(1, 100, (21, 35)).astype(float)
    cells[cells > 90] = numpy.nan
    tiles = ["TILED=YES", "BLOCKXSIZE=16", "BLOCKYSIZE=16"]
    kinds = dict(
        Byte=255,
        Int16=-32768,
        UInt16=65535,
        Int32=-2147483647,
        UInt32=4294967295,
        Float32=-99.9,
        Float64=numpy.nan,
    )
    for kind, no_data in kinds.items():
        predictor = "PREDICTOR=3" if "Float" in kind else "PREDICTOR=2"
        layouts = {
            "plain": ["BLOCKYSIZE=4"],
            "lzw": ["COMPRESS=LZW", "BLOCKYSIZE=4"],
            "lzw-tiled": ["COMPRESS=LZW", predictor] + tiles,
            "deflate": ["COMPRESS=DEFLATE", predictor],
            "deflate-tiled": ["COMPRESS=DEFLATE"] + tiles,
            "big": ["BIGTIFF=YES", "COMPRESS=PACKBITS"],
            "swapped": ["ENDIANNESS=BIG", "COMPRESS=LZW"],
            "bands": ["COMPRESS=LZW"] + tiles,
            "bands-apart": ["INTERLEAVE=BAND", "COMPRESS=DEFLATE"],
        }
        for layout, options in layouts.items():
            write_map(
                f"map-{kind}-{layout}.tif",
                cells,
                gdal.GetDataTypeByName(kind),
                no_data,
                options,
            )
    os.rename("map-Float64-bands-apart.tif", "apart.tif")
    write_map("map.asc", cells, gdal.GDT_Int32, -9999)
    write_map("map-float.asc", cells, gdal.GDT_Float32, -99.9)
    write_map(
        "map-least.tif", cells, gdal.GDT_Float32, float(numpy.finfo("float32").min)
    )
    write_map("map-scaled.tif", 2 * (cells + 3), gdal.GDT_Int16, -1)
    write_map("map-point.tif", cells, gdal.GDT_Int16, -1)
    write_map("map-white.tif", cells, gdal.GDT_Byte, 255, ["PHOTOMETRIC=MINISWHITE"])
    gdal.Translate("map-cloud.tif", "map-Int16-plain.tif", format="COG")
    write_map("rain.tif", 2 * numpy.nan_to_num(cells), gdal.GDT_Float32, -1)
    write_map(
        "holes.tif", numpy.where(cells > 80, numpy.nan, cells), gdal.GDT_Float32, -1
    )
    write_map(
        "shifted.tif",
        cells,
        gdal.GDT_Int16,
        -1,
        corner=(500030, 30, 0, 6000000, 0, -30),
    )
    write_map(
        "turned.tif", cells, gdal.GDT_Int16, -1, corner=(500000, 30, 1, 6000000, 1, -30)
    )
    write_map("zstd.tif", cells, gdal.GDT_Int16, -1, ["COMPRESS=ZSTD"])
    write_map(
        "globe.tif",
        numpy.ones((2, 2)),
        gdal.GDT_Byte,
        0,
        epsg=4326,
        corner=(10, 0.1, 0, 60.15, 0, -0.1),
    )
    gdal.Warp("alpha.tif", "map-Byte-plain.tif", dstAlpha=True)
    gdal.GetDriverByName("GTiff").Create(
        "huge.tif", 40000, 40000, 1, options=["TILED=YES", "SPARSE_OK=YES"]
    )


def write_series():
    start = datetime.datetime(2020, 2, 27)
    rows = [("date", "rain")] + [
        (start + datetime.timedelta(hours=10 * i), i % 4 / 10) for i in range(12)
    ]
    write_csv("rain.csv", rows)
    for name in ("rain.xlsx", "rain-1904.xlsx", "rain-apart.xlsx", "formula.xlsx"):
        book = openpyxl.Workbook()
        if "1904" in name:
            book.epoch = CALENDAR_MAC_1904
        apart = [("date", "time", "rain")] + [
            (when.date(), when.time(), rain) for when, rain in rows[1:]
        ]
        for row in apart if "apart" in name else rows:
            book.active.append(row)
        book.active["C3" if "apart" in name else "B3"].number_format = '0.00 "mm"'
        if "formula" in name:
            book.active["B3"] = "=B2+0.1"
        book.save(name)


def write_oddities():
    for name, options in (
        ("beside-tfw", ["PROFILE=BASELINE", "TFW=YES"]),
        ("beside-aux", ["PROFILE=GeoTIFF"]),
        ("code-scaled", []),
    ):
        driver = gdal.GetDriverByName("GTiff")
        raster = driver.Create(name + ".tif", 2, 1, 1, gdal.GDT_Int16, options)
        raster.SetGeoTransform((0, 30, 0, 30, 0, -30))
        band = raster.GetRasterBand(1)
        band.WriteArray(numpy.array([[6, 7 if options else -9999]]))
        if "tfw" not in name:
            band.SetScale(0.02)
        band = raster = None
    if os.path.exists("beside-tfw.tif.aux.xml"):
        os.remove("beside-tfw.tif.aux.xml")
    igraph.Graph.TupleList([("A", "B", 2)], weights=True).write_lgl("r.lgl")
    book = openpyxl.Workbook()
    half = datetime.timedelta(hours=12)
    for name, rows in dict(
        merged=[("x", "y", "N"), (0, 0, 5), (1, 0), (2, 0, 7)],
        titled=[
            ("Flights",),
            (None, None, "a", "b"),
            (None, "a", 0, 1),
            (None, "b", 2, 0),
        ],
        durations=[("time", "rain"), (half, 1), (2 * half, 2)],
    ).items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book["merged"].merge_cells("C2:C3")
    book.save("odd.xlsx")


write_oddities()
write_networks("one-way", True)
write_networks("two-way", False)
write_maps()
write_series()
