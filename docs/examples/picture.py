"""Draws the aperture of a result at three times, side by side.

usage: pvpython picture.py RESULT.xdmf OUT.png
"""

import os
import sys

from paraview import simple

INK = [0.1, 0.1, 0.1]
WIDTH, HEIGHT = 1200, 440

reader = simple.Xdmf3ReaderS(FileName=[os.path.abspath(sys.argv[1])])
times = list(reader.TimestepValues)
chosen = [times[len(times) // 8], times[len(times) // 2], times[-1]]
radius = widest = 0.0
for time in chosen:
    reader.UpdatePipeline(time)
    radius = max(radius, reader.GetDataInformation().GetBounds()[1])
    widest = max(widest, 1e3 * reader.PointData["aperture"].GetRange()[1])

view = simple.CreateRenderView(ViewSize=[WIDTH, HEIGHT], OrientationAxesVisibility=0,
                               UseColorPaletteForBackground=0, Background=[1, 1, 1])
colours = simple.GetColorTransferFunction("millimetres")
colours.ApplyPreset("Viridis (matplotlib)")
spacing = 2.15 * radius
half_height = 1.3 * radius
for place, time in enumerate(chosen):
    frame = simple.ForceTime(Input=reader, ForcedTime=time)
    disc = simple.Calculator(Input=frame, ResultArrayName="millimetres", Function="1000*aperture")
    moved = simple.Transform(Input=disc)
    moved.Transform.Translate = [(place - 1) * spacing, 0, 0]
    simple.ColorBy(simple.Show(moved, view, Ambient=1, Diffuse=0), ("POINTS", "millimetres"))
    front = disc.GetDataInformation().GetBounds()[1]
    label = simple.Text(Text=f"{time / 60:.1f} min: radius {front:.2f} m")
    left = 0.5 + ((place - 1.15) * spacing - 0.62 * radius) / (2 * half_height * WIDTH / HEIGHT)
    simple.Show(label, view, WindowLocation="Any Location", Position=[left, 0.03], FontSize=20,
                Color=INK)

colours.RescaleTransferFunction(0, widest)
bar = simple.GetScalarBar(colours, view)
bar.Visibility = 1
bar.Title = "aperture, mm"
bar.ComponentTitle = ""
bar.TitleColor = INK
bar.LabelColor = INK
bar.TitleFontSize = 18
bar.LabelFontSize = 16
bar.ScalarBarLength = 0.75
bar.RangeLabelFormat = "%.3g"
bar.WindowLocation = "Any Location"
bar.Position = [0.92, 0.13]
simple.Render(view)
view.CameraParallelProjection = 1
view.CameraParallelScale = half_height
view.CameraPosition = [0.15 * spacing, 0, 10 * radius]
view.CameraFocalPoint = [0.15 * spacing, 0, 0]
view.CameraViewUp = [0, 1, 0]
simple.SaveScreenshot(sys.argv[2], view, ImageResolution=[WIDTH, HEIGHT])
