#pragma once

#include <string_view>

// The words in the headings of a rig's table, with spaces between them. Latin letters are in lower
// case, as Heading keeps them.
namespace groutflow::column_words {

using Words = std::string_view;

inline constexpr Words time =
    "time t elapsed timestamp stamp datetime clock zeit uhrzeit tid klokkeslett klockslag aika "
    "tijd temps heure tiempo hora tempo ora czas saat Время время 时间 時間 時刻 시간";
inline constexpr Words date = "date datum dato fecha tarih Дата дата 日期 日付 年月日 날짜";
inline constexpr Words milliseconds = "ms msec millis millisecond milliseconds millitm 毫秒";
inline constexpr Words pressure =
    "pressure press pres p druck tryck trykk paine druk pression presion presión pressão pressione "
    "Давление давление 压力 壓力 圧力 압력";
inline constexpr Words rate =
    "flow rate flowrate q inflow discharge durchfluss flöde virtaus débit debit caudal vazão "
    "portata Расход расход 流量 注入率 유량";
inline constexpr Words volume =
    "volume vol v take volumen volym volum menge Объем объем Объём объём";
inline constexpr Words effective = "effective eff net effektivdruck effektiv";
inline constexpr Words mix =
    "mix mixture recipe mischung rezept blandning mezcla mélange melange 配比";

inline constexpr Words supply =
    "supply in inflow inlet feed pump pumped delivery delivered gross vorlauf zulauf aller entrada "
    "进浆 送り";
inline constexpr Words returned =
    "return returns returned returning bypass backflow recirculation rücklauf "
    "ruecklauf retur retour retorno 回浆 返浆 戻り リターン";
/// These name a return only beside another flow.
inline constexpr Words outgoing = "out outflow outlet";
/// A flow or a volume with one of these has the return taken off already.
inline constexpr Words net = "net netto take taken effective 注入";

inline constexpr Words barometer =
    "barometer barometric baro atmospheric atmosphere ambient atm atmos luftdruck 大气压 気圧";
inline constexpr Words absolute = "absolute abs absolut absolutdruck absolue absoluta 绝对 絶対";
inline constexpr Words gauge = "gauge gage relative rel 表压";

inline constexpr Words interval = "interval increment incremental inc incr delta per each";
inline constexpr Words running_total =
    "total totalizer totaliser cumulative cum accumulated meter counter gesamt 累计 積算";

/// A column with one of these may tell one stage's rows from another's.
inline constexpr Words stage =
    "hole borehole drillhole bh well stage section zone sleeve port line pump channel circuit test "
    "bohrung bohrloch loch stufe pumpe linie hål hull linje forage trou passe taladro sondeo tramo "
    "Скважина скважина 孔号 孔番 段次 段号 ステージ 공번";
inline constexpr Words numbering = "grout grouting injection name no nr n num number id code ref";

/// These may appear in a heading without changing what the column means.
inline constexpr Words plain =
    "grout grouting injection injected pump gauge gage measured actual total cumulative cum "
    "accumulated of day date";
/// A heading with one of these names a set point, or something that has no bearing on the grout.
inline constexpr Words unrelated =
    "target set setpoint soll solldruck sollwert limit design allowed allowable max maximum min "
    "minimum peak packer air hydraulic loss stop gel setting mixing refusal lugeon batt battery "
    "voltage";
/// The same, but such a column may be the one that the user meant, so it is not left in silence.
inline constexpr Words other_fluid = "water";

}  // namespace groutflow::column_words
