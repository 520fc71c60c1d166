/// Joins letters and their separate accents, as macOS stores them, into the letters that everyone else types.
/// String.Normalize does nothing in a program that runs without ICU, as the command-line tool does.
module internal FlexMissing.Core.Accents

open System.Text

/// For an accent, each letter that takes it and then the result: Unicode's compositions for Latin, Greek,
/// Cyrillic and kana.
let private pairsFor (accent: char) =
    match accent with
    | '\u0300' -> "AÀEÈIÌOÒUÙaàeèiìoòuùÜǛüǜNǸnǹЕЀИЍеѐиѝĒḔēḕŌṐōṑWẀwẁÂẦâầĂẰăằÊỀêềÔỒôồƠỜơờƯỪưừYỲyỳ"
    | '\u0301' ->
        "AÁEÉIÍOÓUÚYÝaáeéiíoóuúyýCĆcćLĹlĺNŃnńRŔrŕSŚsśZŹzźÜǗüǘGǴgǵÅǺåǻÆǼæǽØǾøǿ¨΅ΑΆΕΈΗΉΙΊΟΌΥΎΩΏϊΐαάεέ"
        + "ηήιίϋΰοόυύωώϒϓГЃКЌгѓкќÇḈçḉĒḖēḗÏḮïḯKḰkḱMḾmḿÕṌõṍŌṒōṓPṔpṕŨṸũṹWẂwẃÂẤâấĂẮăắÊẾêếÔỐôốƠỚơớƯỨưứ"
    | '\u0302' -> "AÂEÊIÎOÔUÛaâeêiîoôuûCĈcĉGĜgĝHĤhĥJĴjĵSŜsŝWŴwŵYŶyŷZẐzẑẠẬạậẸỆẹệỌỘọộ"
    | '\u0303' -> "AÃNÑOÕaãnñoõIĨiĩUŨuũVṼvṽÂẪâẫĂẴăẵEẼeẽÊỄêễÔỖôỗƠỠơỡƯỮưữYỸyỹ"
    | '\u0304' -> "AĀaāEĒeēIĪiīOŌoōUŪuūÜǕüǖÄǞäǟȦǠȧǡÆǢæǣǪǬǫǭÖȪöȫÕȬõȭȮȰȯȱYȲyȳИӢиӣУӮуӯGḠgḡḶḸḷḹṚṜṛṝ"
    | '\u0306' -> "AĂaăEĔeĕGĞgğIĬiĭOŎoŏUŬuŭУЎИЙийуўЖӁжӂАӐаӑЕӖеӗȨḜȩḝẠẶạặ"
    | '\u0307' -> "CĊcċEĖeėGĠgġIİZŻzżAȦaȧOȮoȯBḂbḃDḊdḋFḞfḟHḢhḣMṀmṁNṄnṅPṖpṗRṘrṙSṠsṡŚṤśṥŠṦšṧṢṨṣṩTṪtṫWẆwẇXẊxẋYẎyẏ" + "ſẛ"
    | '\u0308' ->
        "AÄEËIÏOÖUÜaäeëiïoöuüyÿYŸΙΪΥΫιϊυϋϒϔЕЁІЇеёіїАӒаӓӘӚәӛЖӜжӝЗӞзӟИӤиӥОӦоӧӨӪөӫЭӬэӭУӰуӱЧӴчӵЫӸыӹHḦhḧ"
        + "ÕṎõṏŪṺūṻWẄwẅXẌxẍtẗ"
    | '\u0309' -> "AẢaảÂẨâẩĂẲăẳEẺeẻÊỂêểIỈiỉOỎoỏÔỔôổƠỞơởUỦuủƯỬưửYỶyỷ"
    | '\u030A' -> "AÅaåUŮuůwẘyẙ"
    | '\u030B' -> "OŐoőUŰuűУӲуӳ"
    | '\u030C' -> "CČcčDĎdďEĚeěLĽlľNŇnňRŘrřSŠsšTŤtťZŽzžAǍaǎIǏiǐOǑoǒUǓuǔÜǙüǚGǦgǧKǨkǩƷǮʒǯjǰHȞhȟ"
    | '\u030F' -> "AȀaȁEȄeȅIȈiȉOȌoȍRȐrȑUȔuȕѴѶѵѷ"
    | '\u0311' -> "AȂaȃEȆeȇIȊiȋOȎoȏRȒrȓUȖuȗ"
    | '\u031B' -> "OƠoơUƯuư"
    | '\u0323' -> "BḄbḅDḌdḍHḤhḥKḲkḳLḶlḷMṂmṃNṆnṇRṚrṛSṢsṣTṬtṭVṾvṿWẈwẉZẒzẓAẠaạEẸeẹIỊiịOỌoọƠỢơợUỤuụƯỰưựYỴyỵ"
    | '\u0324' -> "UṲuṳ"
    | '\u0325' -> "AḀaḁ"
    | '\u0326' -> "SȘsșTȚtț"
    | '\u0327' -> "CÇcçGĢgģKĶkķLĻlļNŅnņRŖrŗSŞsşTŢtţEȨeȩDḐdḑHḨhḩ"
    | '\u0328' -> "AĄaąEĘeęIĮiįUŲuųOǪoǫ"
    | '\u032D' -> "DḒdḓEḘeḙLḼlḽNṊnṋTṰtṱUṶuṷ"
    | '\u032E' -> "HḪhḫ"
    | '\u0330' -> "EḚeḛIḬiḭUṴuṵ"
    | '\u0331' -> "BḆbḇDḎdḏKḴkḵLḺlḻNṈnṉRṞrṟTṮtṯZẔzẕhẖ"
    | '\u3099' ->
        "かがきぎくぐけげこごさざしじすずせぜそぞただちぢつづてでとどはばひびふぶへべほぼうゔゝゞカガキギ"
        + "クグケゲコゴサザシジスズセゼソゾタダチヂツヅテデトドハバヒビフブヘベホボウヴワヷヰヸヱヹヲヺヽヾ"
    | '\u309A' -> "はぱひぴふぷへぺほぽハパヒピフプヘペホポ"
    | _ -> ""

/// Korean syllables follow from their letters by arithmetic.
let private joinHangul (first: int) (second: int) =
    if first >= 0x1100 && first <= 0x1112 && second >= 0x1161 && second <= 0x1175 then
        Some(char (0xAC00 + 28 * (21 * (first - 0x1100) + second - 0x1161)))
    elif
        first >= 0xAC00
        && first <= 0xD7A3
        && (first - 0xAC00) % 28 = 0
        && second >= 0x11A8
        && second <= 0x11C2
    then
        Some(char (first + second - 0x11A7))
    else
        None

let private join (letter: char) (accent: char) =
    let pairs = pairsFor accent
    let rec from i =
        if i >= pairs.Length then joinHangul (int letter) (int accent)
        elif pairs[i] = letter then Some pairs[i + 1]
        else from (i + 2)
    from 0

/// The text with its accents composed, the same on every machine.
let compose (text: string) : string =
    if Ascii.IsValid text then
        text
    else
        let composed = StringBuilder(text.Length).Append text[0]
        for i in 1 .. text.Length - 1 do
            match join composed[composed.Length - 1] text[i] with
            | Some letter -> composed[composed.Length - 1] <- letter
            | None -> composed.Append text[i] |> ignore
        composed.ToString()
