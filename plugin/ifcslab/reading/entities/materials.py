"""What a name says about what an element is made of, in the languages of common tools."""

import re
import unicodedata
from enum import StrEnum
from functools import cache

from slabengine.units import KGF


class MaterialFamily(StrEnum):
    """Families of materials, as far as they differ for the structure."""

    CONCRETE = "concrete"
    PRECAST = "precast"
    MASONRY = "masonry"
    STEEL = "steel"
    SHEET = "sheet"  # light metal, and decking
    TIMBER = "timber"
    BOARD = "board"  # gypsum and plaster
    GLASS = "glass"
    SCREED = "screed"  # and tiles, stone and other heavy finishes
    SOFT = "soft"  # carpets and membranes
    INSULATION = "insulation"
    AIR = "air"
    UNKNOWN = "unknown"


CONCRETES = (MaterialFamily.CONCRETE, MaterialFamily.PRECAST)
LIGHT = (
    MaterialFamily.SHEET,
    MaterialFamily.TIMBER,
    MaterialFamily.BOARD,
    MaterialFamily.GLASS,
    MaterialFamily.INSULATION,
    MaterialFamily.AIR,
)

# Cautious densities in kg/m³. Sheet stands for a build-up that is drawn solid.
DENSITIES = {
    MaterialFamily.CONCRETE: 2400,
    MaterialFamily.PRECAST: 2400,
    MaterialFamily.MASONRY: 1900,
    MaterialFamily.STEEL: 7850,
    MaterialFamily.SHEET: 600,
    MaterialFamily.TIMBER: 600,
    MaterialFamily.BOARD: 1000,
    MaterialFamily.GLASS: 2500,
    MaterialFamily.SCREED: 2200,
    MaterialFamily.SOFT: 1200,
    MaterialFamily.INSULATION: 150,
    MaterialFamily.AIR: 0,
    MaterialFamily.UNKNOWN: 2000,
}

_FOAMS = r"pol[iy]e?st[iy]r|styro|\b[ex]ps\b|icopor|tecnopor|isopor|piepschuim|полист[иі]рол"
# The first that fits wins: "concrete block" is masonry, and "Stahlbeton" is not steel.
# The words are as ``plain`` leaves them: in lower case, with no accents.
_WORDS = (
    (MaterialFamily.SCREED, rf"({_FOAMS})\w*(beton|бетон)"),
    (MaterialFamily.INSULATION, rf"^(?!.*(concret|beton|hormig))(?=.*(blo[ckq]|блок)).*({_FOAMS})"),
    (
        MaterialFamily.MASONRY,
        r"masonry|brick|block|\bcmu\b|mamposter|ladrillo|bloque|albanil|tabique|adobe|alvenaria"
        r"|tijolo|\bbloco|mauerwerk|ziegel|kalksand|porenbeton|gasbeton|cellenbeton|aerated|\baac\b"
        r"|metselwerk|baksteen|kalkzand|limestone|sand lime|maconnerie|brique|parpaing|muratura"
        r"|laterizi|cegl|砖墙|砌|кирпич|(газо|пено)бетон|блок"
        r"|(hormigon|concreto|beton) cell?ula|(cellular|foam(ed)?) concrete|schaumbeton"
        r"|murverk|murvaerk|murværk|\btegl|murstein|mursten|\bleca\b|l[ae]ttbetong|tiili|harkko"
        r"|\bmuras\b|\bmuris\b|\bplytos\b|kiegel|tellis|zdivo|murivo|cihl|tehl[ay]"
        r"|pustak|bloczk|murowan|(gazo|poro|siporex ?)beton|beton komork|ytong|\btegla|falazat"
        r"|zidari|caramid|opek[ae]|matton[ei]\b|blocc[oh]|\bblocs?\b|tugla|цегл|кладк|τουβλ",
    ),
    (
        MaterialFamily.SCREED,
        r"screed|estrich|dekvloer|mortar|mortero|argamassa|\bchape\b|afinado|recrecido|massetto"
        r"|\btiles?\b|baldosa|dachstein|betonwerkstein|砂浆|瓦|стяжка"
        r"|contrapiso|sobrepiso|nivelac|levell?ing|\blean\b|pobre\b|concrete fill\b|de pendiente"
        r"|(gefalle|mager)beton|de (limpieza|relleno|cascote)|concreto magro|regulariza|плитка"
        r"|\bte(lh|j)as?\b|\btuiles?\b|tegol[ae]|dakpan|dachowk|takstein|shingle|черепиц|carrelage"
        r"|piastrell|azulejo|\bfliser\b|plytk|plytel|dlazb|betonilha|wylewk|jastrych|\bpoter\b"
        r"|mazanin|avjamning|avretting|pastop|tasoite|esztrich|\bsapa\b|mortier|mortel|chudy beton"
        r"|de proprete|magrone|sottofondo",
    ),
    (
        MaterialFamily.CONCRETE,
        r"concret|beton|hormigon|calcestruzzo|betao|zelbet|in situ|\bstb\b|\br ?c ?c?\b|混凝土|砼"
        r"|бетон|コンクリート|콘크리트|\bl?c ?\d\d/\d\d|^c ?\d\d\b|^h[ap]? ?\d\d\b|^m ?[2-6][05]$"
        r"|\bf ?'? ?ck?\b|\bf'?ck? ?\d|\b\d{4} ?psi"
        r"|cemento armato|\bcls\b|formigo|σκυροδεμ|\bж ?/? ?б\b",
    ),
    (
        MaterialFamily.AIR,
        r"\bair\b|\baire\b|luftschicht|luftraum|luchtspouw"
        r"|^(luft|ar|aria|lucht)$|luftspalt|ilmarako|\bpustka\b|intercapedine"
        r"|\bcavity(?! wall)|\bvoid\b",
    ),
    (
        MaterialFamily.BOARD,
        r"gyps|\bgyp\b|gips|plaster|drywall|trockenbau|yeso|pladur|gesso|platre|putz|stucco|tarrajeo"
        r"|repello|revoque|panete|fibrocemento|\bstuds?\b|石膏|гипс"
        r"|reboco|emboco|enlucido|enduit|\bplaco|intonaco|pleister|stucwerk|\btynk|omitk|kipsi"
        r"|\btinkas|vakolat|tencuial|sadrokart|штукатур|faserzement|fib(re|er) ?cement",
    ),
    (
        MaterialFamily.INSULATION,
        rf"{_FOAMS}|insulat|damm|isolat|isolam|aisla|polyst|poliest|\bwool|\bfoam|隔热|保温"
        r"|pol[iy]ure?th?an(?!.*(coat|paint|finish))|пенопласт"
        r"|(rock|glass|mineral|stone)wool|(stein|glas|mineral)wolle|(steen|glas|minerale )wol\b"
        r"|(mineral|glass?|stei?n)(ull|uld)|\blana\b|\blaine\b|\bla de (rocha|vidro)|we[lł]na"
        r"|(kivi|lasi|mineraali)villa|eriste|\b(akmens |mineraline )?vata\b|gyapot|isol(er|an|ac)"
        r"|izola[ct]|szigetel|ocieplen|\bp[iu]r\b|утеплит|изоляц|минват|\bвата",
    ),
    (
        MaterialFamily.TIMBER,
        r"timber|wood|lumber|madera|madeira|holz|(?<!wit)(?<!throug)hout|\bbois\b|legno|drewn|\bclt\b|glulam|\bosb\b"
        r"|\btji\b|\bpine\b|\boak\b|parquet|parket|木"
        r"|\btr(a|ae|æ)\b|(lim|massiv|kl ?)tr[aeæ]\b|trevirke|lekting|kryssfiner|\bpuu|liimapuu"
        r"|vaneri|mediena|medinis|\bkoks\b|\bpuit|\bdrev[oe]|sklejk|\blemn|lamellare|contreplaque"
        r"|\b(bsh|bsp|kvh|lvl|mdf)\b|дерев|древес|фанер|ξυλ",
    ),
    (
        MaterialFamily.SHEET,
        r"alumin|\bzin[ck]|(metal|steel) ?deck|metaldeck|losacero|colaborante|trapezblech|\bsheet"
        r"|grating|gitterrost|\bchapa\b",
    ),
    (
        MaterialFamily.STEEL,
        r"steel|acero|\baco\b|stahl|staal|acier|acciaio|\bstal\b|\bmetal|\biron\b|钢"
        r"|plienas|terauds|\bocel\b|\bacel\b|celik|сталь"
        r"|\bs ?(235|275|355|450)|\ba ?(36|500|572|992)\b",
    ),
    (MaterialFamily.GLASS, r"\bglass?\b|glazing|vidri?o|\bverre\b|vetro|szk[lł]o|стекло|玻璃"),
    (
        MaterialFamily.SCREED,
        r"ceramic|porcela|fliese|tegel|terrazzo|marble|marmo|granit|stone|stein\b|piedra|gravel"
        r"|\bkies|\bsand\b|asphalt|asfalt|bodenaufbau|dachaufbau|finish|acabado|flooring"
        r"|沥青",
    ),
    (
        MaterialFamily.SOFT,
        r"carpet|alfombra|teppich|vinyl|linol|membran|bitum|folie|vapou?r|waterproof|roofing"
        r"|dachdeckung|dampsp[ae]rr|moquette|tapijt|impermeab|etancheite|dakbedekking|\bpapa\b",
    ),
)
_PATTERNS = [(family, re.compile(words)) for family, words in _WORDS]

# In an element's own name, these say where it is or how it is clad, and not what it is made of.
ASIDES = re.compile(
    r"\b(block|bloque|bloco) \w\b|\b(open )?air\b|\baire\b|\bvoid\b|\bcavity"
    r"|\blean to\b|% de pendiente|(\+ ?|\b(with|con|com|mit) )(contrapiso|sobrepiso|screed|estrich)"
    r"|\bon steel (beam|frame)|plastered|insulated|tarrajead|verputzt|\b(with|con|com|mit) "
    r"(insulat|aisla|isola|plaster\b|putz|tarrajeo|repello|revoque|panete|stucco|\w*damm)"
)
COATING = re.compile(
    r"paint|pintur|peintur|pittur|vernic|\bfarb[ae]|anstrich|\black\b|\bverf\b|maling|maali|краск"
)
PRECAST = re.compile(r"pre ?cast|surenkam|сборн|prefab|pre ?moldad|fertig(teil|beton)|\bpc\b|预制")
PLANKS = re.compile(
    r"hollow ?core|alveol|kanaalplaat|hohldiele|hohlplatte|spannbeton|\bplanks?\b|double tee"
    r"|systeemvloer|kanalow"
)
METAL_DECK = re.compile(
    r"(metal|steel|composite) ?deck|losacero|colaborante|comflor|holorib|verbunddecke|staalplaat"
)
ON_GROUND = re.compile(
    r"on grade|on ground|ground (bearing )?slab|\bsog\b|foundation|footing|\braft\b|contrapiso"
    r"|solera|cimenta|zapata|platea|radier|sapata|fundac|bodenplatte|sohle|fundament|fundering"
    r"|dallage|基础"
)
CEILING = re.compile(r"ceiling|cielo ?(raso|falso)|falso techo|plafon|\bforro\b|abhang|unterdecke")
WOOD_FLOORING = re.compile(r"parquet|parket|flooring|piso de madera")
COLUMN = re.compile(r"colum|colun|colonn|\bpilar|pillar|pilastr|stutze|kolom|poteau|колонн|柱")
RIBBED = re.compile(
    r"(?<!concreto )(?<!hormigon )(?<!mortero )(?<!relleno )(?<!celular )(?<!contrapiso )"
    r"(aligerad|alivianad)o|(?<!arcilla )(aligerad|alivianad)a|forjado unidirec|bovedilla"
    r"|\b(losa|techo) alig\b|^alig\b|ribbed|waffle|\bjoist slab|nervad|nervurad"
    r"|reticular|caseton|vigueta|trelicad|rippendecke|kassettendecke|latero ?cement|密肋"
    r"|voided|bubble ?deck|cobiax|hollow (block|pot) (slab|floor)"
)
VOID_FORMER = re.compile(
    r"caseton|bovedilla|aligera|void|former|coffer|waffle|filler|cubeta|hohlkorper|\bpods?\b"
)


@cache
def plain(name: str) -> str:
    """A name in lower case, with no accents, and spaces for its separators."""
    words = name.casefold()
    if not words.isascii():
        letters = unicodedata.normalize("NFKD", words.replace("´", "'").replace("’", "'"))
        words = unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", letters))
    return re.sub(r"[\s_:\-]+", " ", words).strip()


@cache
def family_named(name: str) -> MaterialFamily:
    """The family that a name points to."""
    words = plain(name)
    family = next((m for m, pattern in _PATTERNS if pattern.search(words)), MaterialFamily.UNKNOWN)
    if family in (MaterialFamily.CONCRETE, MaterialFamily.UNKNOWN) and PRECAST.search(words):
        return MaterialFamily.PRECAST
    return family


def unit_weight_of(family: MaterialFamily) -> float:
    return DENSITIES[family] * KGF
