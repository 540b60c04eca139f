"""One network, two triangles and a bridge, in every format and many dialects."""

import io
import json
import zipfile
from functools import partial

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import scipy.io
import scipy.sparse
from support import INPUTS, TRIANGLES

GRAPH = nx.Graph((u, v, {"weight": w}) for u, v, w in TRIANGLES)
EDGES = {(u, v): w for u, v, w in TRIANGLES}
FRAME = pd.DataFrame(TRIANGLES, columns=["source", "target", "weight"])
MATRIX = nx.to_numpy_array(GRAPH, dtype=int)


def lines(pattern, head="", tail=""):
    return (
        head
        + "".join(
            pattern.format(u=u, v=v, w=w, i=ord(u) - 96, j=ord(v) - 96, n=n) + "\n"
            for n, (u, v, w) in enumerate(TRIANGLES, 1)
        )
        + tail
    )


def grid(cells=lambda at, row: row, mark=" "):
    return "".join(mark.join(map(str, cells(at, list(row)))) + "\n" for at, row in enumerate(MATRIX))


def written(write, *arguments):
    """What a library writes. Most take the graph first; NumPy and SciPy take the file first."""
    stream = io.BytesIO()
    write(*((*arguments, stream) if arguments and isinstance(arguments[0], nx.Graph) else (stream, *arguments)))
    return stream.getvalue()


def archive(files):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as packed:
        for name, content in files.items():
            packed.writestr(name, content)
    return stream.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return written(book.save)


SAMPLES = {
    "bars": lines("{u}|{v}|{w}"),
    "hint": lines("{u}:{v}:{w}", "sep=:\n"),
    "any order": lines("{w},x,{v},{u}", "Weight (kg),note,To,From\n"),
    "R": lines('"{n}" "{u}" "{v}" {w}', '"from" "to" "weight"\n'),
    "margins": lines(";;{u};{v};{w};", ";;A title;;;\n;;;;;\n;;Source;Target;Weight;\n"),
    "header in a comment": lines("{u} {v} 2020 {w}", "# source target year weight\n"),
    "inline comments": lines("{u}\t {v}  {w}".replace("\t", " ") + " # note"),
    "decimal commas between blanks": lines("{u} {v} {w},0"),
    "unknown header": lines("{u},{v},{w}", "alpha,beta,gamma\n"),
    "sizes first": lines("{i} {j} {w}", "6 7\n"),
    "bare matrix": grid(),
    "matrix with a corner": "name;a;b;c;d;e;f\n"
    + grid(lambda at, row: ["abcdef"[at], *(cell or "" for cell in row)], ";"),
    "pajek": written(nx.write_pajek, GRAPH),
    "gml": written(nx.write_gml, GRAPH),
    "graphml": written(nx.write_graphml, GRAPH),
    "gexf": written(nx.write_gexf, GRAPH),
    "json": json.dumps(nx.node_link_data(GRAPH, edges="edges")),
    "mtx": written(lambda stream: scipy.io.mmwrite(stream, nx.to_scipy_sparse_array(GRAPH))),
    "mtx array": written(lambda stream: scipy.io.mmwrite(stream, MATRIX)),
    "metis": "6 7 1\n" + grid(lambda _, row: [f"{to} {w}" for to, w in enumerate(row, 1) if w]),
    "konect": lines("{i} {j}\t{w} 1234", "% sym posweighted\n% 7 6 6\n"),
    "dl list": lines("{u} {v} {w}", "dl n=6 format=edgelist1\nlabels embedded:\ndata:\n"),
    "dl half": "DL N = 6 FORMAT = LOWERHALF DIAGONAL ABSENT\nLABELS:\na,b,c,d,e,f\nDATA:\n"
    + grid(lambda at, row: row[:at]),
    "xlsx": workbook(
        Notes=[["x"]],
        Ties=[["A title"], [], [None, "Source", "Target", "Weight"], *([None, *edge] for edge in TRIANGLES)],
    ),
    "dot": lines('  "{u}" -- {v} [weight="{w}", color=red] // a note', '/* a */ graph "G" {\ngraph [a=b]\n', "}"),
    "gdf": lines("'{u}',{v},{w}.0,false", "edgedef>node1 VARCHAR,node2 VARCHAR,weight DOUBLE,directed BOOLEAN\n"),
    "tgf": lines("{i} {j} {w}", "".join(f"{at} {node}\n" for at, node in enumerate("abcdef", 1)) + "#\n"),
    "lgl": lines("# {u}\n{v} {w}"),
    "dimacs": lines("e {i} {j} {w}", "c two triangles\np edge 6 7\n"),
    "infomap": lines("{i} {j} {w}", "# links alone\n*Links\n"),
    "xgmml": lines(
        '<edge source="{u}" target="{v}"><att name="weight" type="real" value="{w}"/></edge>', "<graph>", "</graph>"
    ),
    "jsonl": lines('{{"src": "{u}", "dst": "{v}", "count": {w}, "ts": 160000000{n}}}'),
    "json rows": json.dumps(TRIANGLES),
    "json neighbours": json.dumps(nx.to_dict_of_dicts(GRAPH)),
    "json adjacency": json.dumps(nx.adjacency_data(GRAPH)),
    "json columns": FRAME.to_json(),
    "json split": FRAME.to_json(orient="split"),
    "cyjs": json.dumps(nx.cytoscape_data(GRAPH)),
    "cx": (INPUTS / "cytoscape.cx").read_bytes(),
    "cx2": (INPUTS / "cytoscape.cx2").read_bytes(),
    "npy": written(np.save, np.array([(ord(u) - 96, ord(v) - 96, w) for u, v, w in TRIANGLES])),
    "npz": written(scipy.sparse.save_npz, scipy.sparse.csc_array(MATRIX)),
    "mat": written(scipy.io.savemat, {"labels": np.ones(6), "M": MATRIX, "title": "Two"}),
    "mat sparse": written(scipy.io.savemat, {"Problem": {"id": 3, "A": scipy.sparse.csc_array(MATRIX * 1.0)}}),
    "mat packed": written(partial(scipy.io.savemat, do_compression=True), {"a": MATRIX, "b": np.ones((6, 2))}),
    "parquet": written(FRAME.to_parquet),
    "zip": archive({"data/nodes.csv": "id,label\n1,a\n2,b\n3,c\n4,d\n", "data/x.csv": FRAME.to_csv(), "README": "a b"}),
}
SAMPLES = {name: content.encode() if isinstance(content, str) else content for name, content in SAMPLES.items()}


def edges_of(network):
    return {
        (network.nodes[u], network.nodes[v]): w for u, v, w in zip(network.sources, network.targets, network.weights)
    }
