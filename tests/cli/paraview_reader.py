"""For pvpython: prints what one of ParaView's XDMF readers finds in a file."""

import json
import sys

from paraview import simple

name, path = sys.argv[1:]
reader = getattr(simple, name)(**{"FileNames" if name == "XDMFReader" else "FileName": [path]})
reader.UpdatePipelineInformation()
frames = []
for time in simple.GetTimeKeeper().GetProperty("TimestepValues") or [0.0]:
    reader.UpdatePipeline(time)
    ranges = {array.Name: array.GetRange() for array in [*reader.PointData, *reader.CellData]}
    frames.append({"time": time, "bounds": reader.GetDataInformation().GetBounds(), **ranges})
print(json.dumps(frames))
