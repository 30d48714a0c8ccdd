<?xml version="1.0" encoding="UTF-8"?>
<!-- Synthetic. -->
<Diggs xmlns:gml="urn:example:gml" xmlns:xlink="urn:example:xlink">
  <LinearSpatialReferenceSystem gml:id="along"><units>m</units></LinearSpatialReferenceSystem>
  <Test gml:id="t1">
    <samplingFeatureRef xlink:href="#B"/>
    <outcome><LinearExtent><gml:posList srsName="#along">10 15</gml:posList></LinearExtent></outcome>
    <LugeonTest>
      <depthToGroundWater uom="m">9</depthToGroundWater>
      <pressureGaugeHeight uom="cm">100</pressureGaugeHeight>
      <LugeonStep><pressure uom="kPa">98.1</pressure><avgFlowRate uom="L/min">9.81</avgFlowRate><lugeonValue>10</lugeonValue></LugeonStep>
      <LugeonStep><pressure uom="kPa">294.3</pressure><avgFlowRate uom="L/min">19.62</avgFlowRate></LugeonStep>
      <LugeonStep><pressure uom="kPa">98.1</pressure><avgFlowRate uom="L/min">9.81</avgFlowRate></LugeonStep>
    </LugeonTest>
  </Test>
</Diggs>
