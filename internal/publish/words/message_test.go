package words

import "testing"

func TestMessages(t *testing.T) {
	l := russian(t)
	for english, want := range map[string]string{
		`a.truss:3:7: unknown name "hh"; did you mean "h"?`:  `a.truss:3:7: неизвестное имя "hh"; возможно, имелось в виду "h"?`,
		`at n = 2: there is no joint L[3]`:                   `при n = 2: узел L[3] не существует`,
		`expected a name, found the end of the line`:         `ожидается имя, а не конец строки`,
		`sqrt takes 1 argument, not 2`:                       `sqrt принимает 1 аргумент, а не 2`,
		`f:1:1: joint U[0] has no bar (warning)`:             `f:1:1: к узлу U[0] не примыкает ни один стержень (предупреждение)`,
		`the step is zero; something new; the step is zero`:  `шаг равен нулю; something new; шаг равен нулю`,
		"column 2: the step is zero\n  the step is zero\n ^": "позиция 2: шаг равен нулю\n  the step is zero\n ^",
		`this is new and that is too`:                        `this is new and that is too`,
		`n is even and m is odd`:                             `n чётно и m нечётно`,
		// The user's own words stay.
		`unknown name "x; the step is zero; y"`: `неизвестное имя "x; the step is zero; y"`,
		`unexpected "a or b"`:                   `здесь не ожидается "a or b"`,
		`joint support has no bar`:              `к узлу support не примыкает ни один стержень`,
		`load: the truss has no bars`:           `load: в ферме нет стержней`,
		``:                                      ``,
	} {
		if got := l.Message(english); got != want {
			t.Errorf("%s\n got %s\nwant %s", english, got, want)
		}
		if got := (Language{}).Message(english); got != english {
			t.Errorf("in English, %s became %s", english, got)
		}
	}
}
