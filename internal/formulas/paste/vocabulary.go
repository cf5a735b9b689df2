package paste

import (
	"regexp"
	"slices"
	"strings"
)

// Any word may change a claim: "half of the force", "the total load". So a gloss is passed over
// only if each of its words is known to do no more than name a thing.

// English words may take an s, and Russian stems an ending.
const (
	englishWords = `the an of in on at to for from by with and or is are be being has have it its this that which we as where here
all each every any same common following given thus so then hence therefore finally
denote denoted mean obtain obtained get find found introduce introduced final take write written determined defined expressed calculated notation form formula expression result solution
coefficient constant parameter number order index integer whole part floor value
truss girder beam frame arch panel bar rod member element joint node hinge chord belt brace diagonal post strut tie web lattice support span midspan console cantilever
length height width depth rise size dimension angle slope radius area cross section sectional
force load reaction deflection displacement shift sag stiffness rigidity elasticity elastic young material
upper lower top bottom left right middle mid central center centre end vertical horizontal inclined axial longitudinal nodal
applied acting concentrated uniform uniformly distributed external fixed movable under
respectively according accordingly consequently eventually now next also namely indeed there these those their our us can may was were been does
dependence dependency depend depending dependent function relation relationship equation law answer general closed exact analytical analytic explicit
method induction inductive generalization generalisation generalizing generalising generalized generalised sequence series recurrence recurrent
maxwell mohr integral maple mathematica system computer use used using apply applying solve solving solved substituting substitution simplification simplifying after
derive derived deriving give yield lead arrive arrived follow become read look like compute computed calculate calculation shown show see seen known
required desired sought resulting corresponding considered case problem scheme structure construction model planar plane spatial statically determinate regular
natural arbitrary roller pinned hinged moving mobile rigid side point apex ridge rafter vertex steel geometric geometrical`
	russianStems = `в на по для от из под при и или где здесь это есть как так таким образом тогда итак отсюда окончательно
все всех кажд люб одинаков общ следующ данн котор ее его их
обозначает означает обозначен обозначим введен введем имеет имеют имеем получаем получим находим запишем определяется выражается вычисляется принимает окончательн вид формул выражен результат решен
коэффициент констант постоянн параметр числ количеств порядок порядк номер индекс цел част значен
ферм балк рам арк панел стержен стержн элемент узел узл шарнир пояс раскос стойк стоек затяжк решетк опор опорн пролет полупролет консол
длин высот ширин подъем размер угол угл наклон радиус площад поперечн сечен
сил усил нагрузк реакц прогиб перемещен смещен сдвиг жесткост упругост юнг материал
верхн нижн лев прав середин средн центральн крайн вертикальн горизонтальн наклонн осев продольн узлов
приложенн действующ сосредоточенн равномерн распределенн внешн подвижн неподвижн
соответственно соответствующ согласно следовательно значит поэтому далее теперь также именно наконец мы итог итогов после эт этого этом
зависимост зависящ зависит зависят функц соотношен уравнен закон ответ точн аналитическ явн замкнут
метод индукц индуктивн обобщен обобщая последовательност рекуррентн максвелл мор интеграл систем помощ
получен получаются получается получили найден найдем выведен выводим следует дает дают будет будут можно записать записывается выглядит примет имеется
используя применяя решая подставляя подстановк упрощен преобразован вычислен расчет
иском рассматриваем случа задач схем конструкц модел плоск пространственн статически определим регулярн
натуральн произвольн шарнирн катков боков точк вершин коньк стропильн стальн геометрическ`
	figureWords = "fig figure table eq рис рисунок рисунк табл таблиц"
	// Units may also follow a formula in brackets, or end a gloss after a comma.
	units = "m cm mm kN MN Pa MPa м см мм Н кН МН Па МПа"
)

// Words that are harmless only in some company.
const (
	equalWords = "equal равен равн"
	halfWords  = "half половин"
	// Beside "even" or "odd" these add nothing: "k is an even number of panels".
	parityWords = "is an the number integer value values of panels число целое значениях панелей"
	countWords  = "number числ количеств"
	// A gloss with one of these is about a bar or its material, and not about the result.
	propertyWords    = "length stiffness rigidity elasticity elastic young длин жесткост упругост юнг"
	magnitudeWords   = "magnitude modulus absolute модул абсолютн величин"
	compressionWords = "compression compressive compressed сжат сжимающ"
	tensionWords     = "tension tensile stretched растяжен растянут растягивающ"
)

var ending = regexp.MustCompile(`^(s|[аеиоуыьюяй]{0,3}(м|х|в|го|му|ми)?)$`)

// isFormOf reports whether an item is one of some words, with an ending or without.
func (t item) isFormOf(words string) bool {
	const shortest = len("сил") // of a Russian stem; shorter words take no Russian ending
	text := strings.ReplaceAll(strings.ToLower(t.text), "ё", "е")
	return t.kind == word && slices.ContainsFunc(strings.Fields(words), func(stem string) bool {
		rest, found := strings.CutPrefix(text, stem)
		return found && (rest == "" || rest == "s" || len(stem) >= shortest && ending.MatchString(rest))
	})
}

func hasFormOf(items []item, words string) bool {
	return slices.ContainsFunc(items, func(t item) bool { return t.isFormOf(words) })
}

// IsKnownWord reports whether a word is one that papers write round a formula.
func IsKnownWord(text string) bool {
	lists := []string{englishWords, russianStems, prose, linkingVerbs, figureWords, equalWords, halfWords, magnitudeWords, compressionWords, tensionWords}
	return slices.ContainsFunc(lists, item{kind: word, text: text}.isFormOf)
}

// IsUnit reports whether a word is a usual unit of length, force or stress.
func IsUnit(text string) bool { return among(units, text) }

// gloss is an explanation in words.
type gloss struct {
	words []item
	// leads says that an equation follows it, and isOfFamily that it explains a name of the family.
	leads, isOfFamily bool
}

// wordsIn returns the words of some items, and of the brackets among them.
func wordsIn(items []item) (words []item) {
	for _, t := range items {
		if t.kind == word {
			words = append(words, t)
		}
		words = append(words, wordsIn(slices.Concat(t.parts...))...)
	}
	return words
}

// weigh notes what a gloss says of the result's sign, and refuses one that has a word which is not known.
func (r *reader) weigh(g gloss) {
	words := wordsIn(g.words)
	isAside := g.isOfFamily || hasFormOf(words, propertyWords)
	var unknown []item
	for _, t := range words {
		switch {
		case t.isFormOf(englishWords), t.isFormOf(russianStems), t.isFormOf(figureWords), among(units, t.text):
		case r.find(t.text) != "", isLetterLike(t.text):
		case t.isFormOf(equalWords) && g.leads: // the coefficients are equal to
		case t.isFormOf(halfWords) && hasFormOf(words, countWords) && hasFormOf(words, "panel панел"): // the number of panels in half the span
		case isAside && t.isFormOf(magnitudeWords+" "+compressionWords+" "+tensionWords):
		case t.isFormOf(magnitudeWords):
			r.takeAsMagnitude(t.pos)
		case t.isFormOf(compressionWords) && r.Letter == barForce:
			r.takeAsMagnitude(t.pos)
			r.takeSign(-1, t.pos)
		case t.isFormOf(tensionWords) && r.Letter == barForce:
			r.takeSign(1, t.pos)
		default:
			unknown = append(unknown, t)
		}
	}
	if unknown != nil {
		r.fail(unknown[0].pos, "these words are not understood, and may change the claim: %q; put what they mean into the formula, and delete them", inWords(unknown))
	}
}
