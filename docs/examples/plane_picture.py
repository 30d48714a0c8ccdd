"""Draws the last frame of a planar result: the grout's age over the joint's aperture.

Grout that is all of one age shows its pressure instead.

usage: pvpython plane_picture.py RESULT.xdmf OUT.png
"""

import os
import sys

from paraview import simple

INK = [0.1, 0.1, 0.1]
WIDTH, HEIGHT = 1200, 480

reader = simple.Xdmf3ReaderS(FileName=[os.path.abspath(sys.argv[1])])
reader.UpdatePipelineInformation()
times = simple.GetTimeKeeper().GetProperty("TimestepValues")
frame = simple.ForceTime(Input=reader, ForcedTime=times[-1] if len(times) else 0)
frame.UpdatePipeline()
_, right, _, top, _, _ = frame.GetDataInformation().GetBounds()
grout = simple.Threshold(Input=frame, Scalars=["CELLS", "fill"], LowerThreshold=0.5,
                         UpperThreshold=1)

view = simple.CreateRenderView(ViewSize=[WIDTH, HEIGHT], OrientationAxesVisibility=0,
                               UseColorPaletteForBackground=0, Background=[1, 1, 1])
layers = [(frame, "aperture, mm", "1000*aperture", "Grayscale"),
          (grout, "age, h", "age/3600", "Viridis (matplotlib)")]
youngest, oldest = grout.CellData["age"].GetRange()
if oldest - youngest <= 1e-3 * oldest:
    layers[1] = (grout, "pressure, bar", "pressure/1e5", "Viridis (matplotlib)")
for level, (source, title, function, preset) in enumerate(layers):
    scaled = simple.Calculator(Input=source, AttributeType="Cell Data", ResultArrayName=title,
                               Function=function)
    raised = simple.Transform(Input=scaled)
    raised.Transform.Translate = [0, 0, level * top / 100]
    shown = simple.Show(raised, view, Ambient=1, Diffuse=0, Representation="Surface")
    simple.ColorBy(shown, ("CELLS", title))
    colours = simple.GetColorTransferFunction(title)
    colours.ApplyPreset(preset)
    colours.RescaleTransferFunction(*scaled.CellData[title].GetRange())
    bar = simple.GetScalarBar(colours, view)
    bar.Visibility = 1
    bar.Title = title
    bar.ComponentTitle = ""
    bar.TitleColor = INK
    bar.LabelColor = INK
    bar.TitleFontSize = 18
    bar.LabelFontSize = 16
    bar.ScalarBarLength = 0.38
    bar.RangeLabelFormat = "%.2f"
    bar.AutomaticLabelFormat = 0
    bar.LabelFormat = "%.2f"
    bar.WindowLocation = "Any Location"
    bar.Position = [0.9, 0.06 + 0.5 * level]

simple.Render(view)
half_height = 1.02 * max(top, right * HEIGHT / (0.88 * WIDTH))
shift = 0.12 * half_height * WIDTH / HEIGHT
view.CameraParallelProjection = 1
view.CameraParallelScale = half_height
view.CameraPosition = [shift, 0, 10 * top]
view.CameraFocalPoint = [shift, 0, 0]
view.CameraViewUp = [0, 1, 0]
simple.SaveScreenshot(sys.argv[2], view, ImageResolution=[WIDTH, HEIGHT])
