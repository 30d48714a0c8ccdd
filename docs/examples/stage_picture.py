"""Draws the joints of a stage from the side at the end of a run, coloured by the mix.

usage: pvpython stage_picture.py RESULT.xdmf OUT.png
"""

import os
import sys

from paraview import simple

INK = [0.1, 0.1, 0.1]
SIZE = [1200, 520]

reader = simple.Xdmf3ReaderS(FileName=[os.path.abspath(sys.argv[1])])
last = simple.ForceTime(Input=reader, ForcedTime=reader.TimestepValues[-1])
last.UpdatePipeline()
radius = last.GetDataInformation().GetBounds()[1]
field = "mix" if "mix" in last.PointData.keys() else "joint"
count = round(last.PointData[field].GetRange()[1])

view = simple.CreateRenderView(ViewSize=SIZE, OrientationAxesVisibility=0,
                               UseColorPaletteForBackground=0, Background=[1, 1, 1])
# The stage is short against the spread, so it is stretched along the hole.
shown = simple.Show(last, view, Scale=[1, 1, 3], Ambient=1, Diffuse=0)
simple.ColorBy(shown, ("POINTS", field))
colours = simple.GetColorTransferFunction(field)
colours.ApplyPreset("Viridis (matplotlib)")
colours.NumberOfTableValues = count
colours.RescaleTransferFunction(0.5, count + 0.5)
bar = simple.GetScalarBar(colours, view)
bar.Visibility = 1
bar.Title = field
bar.ComponentTitle = ""
bar.TitleColor = INK
bar.LabelColor = INK
bar.TitleFontSize = 18
bar.LabelFontSize = 16
bar.AddRangeLabels = 0
bar.UseCustomLabels = 1
bar.CustomLabels = list(range(1, count + 1))
simple.Render(view)
view.CameraParallelProjection = 1
view.CameraParallelScale = 0.52 * radius
view.CameraPosition = [0, -10 * radius, 2.1 * radius]
view.CameraFocalPoint = [0, 0, 0.1 * radius]
view.CameraViewUp = [0, 0, 1]
simple.SaveScreenshot(sys.argv[2], view, ImageResolution=SIZE)
