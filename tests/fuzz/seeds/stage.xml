<?xml version="1.0" encoding="UTF-8"?>
<!-- Synthetic. -->
<d:Diggs xmlns:d="urn:example" xmlns:gml="urn:example:gml">
  <d:GroutStage gml:id="s1">
    <gml:name>Upper</gml:name>
    <d:InjectionTimeSeries gml:id="t1">
      <d:timePositionList>0 0.5 1 2</d:timePositionList>
      <d:properties>
        <d:Property index="2"><d:propertyClass>flow_rate</d:propertyClass><d:uom>gal[US]/min</d:uom></d:Property>
        <d:Property index="1"><d:propertyClass>gauge_pressure</d:propertyClass><d:uom>bar</d:uom></d:Property>
        <d:Property index="3"><d:propertyClass>effective_pressure</d:propertyClass><d:uom>kPa</d:uom></d:Property>
        <d:Property index="4"><d:propertyClass>mix</d:propertyClass></d:Property>
      </d:properties>
      <d:dataValues cs="," ts=" " decimal=".">
        1,2,150,Mix A
        2,2,250,Mix A
        3,2,350,Mix A
        4,2,450
      </d:dataValues>
      <d:totalElapsedTime uom="min">2</d:totalElapsedTime>
      <d:totalGroutTake uom="gal[US]">4</d:totalGroutTake>
    </d:InjectionTimeSeries>
  </d:GroutStage>
</d:Diggs>
