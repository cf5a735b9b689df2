package publish

import (
	"regexp"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/notation"
)

// usable returns the test of whether a system takes a name for a free symbol.
func usable(dialect notation.Notation) func(name string) bool {
	shape := regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_]*$`)
	var words string
	switch dialect {
	case notation.SymPy:
		words = pythonWords + " " + sympyImports
	case notation.Maple:
		words = mapleKeywords + " " + mapleConstants + " " + mapleProtected
	case notation.Mathematica:
		// It takes any script, but _ is a pattern. Its own names are capitalised words,
		// initials such as GCD and PDF, and the letters below; none has a digit.
		shape = regexp.MustCompile(`^([^\PL\p{Lu}][\pL0-9]*|\p{Lu}{1,2}|\p{Lu}+[0-9][\p{Lu}0-9]*)$`)
		words = "C D E I K N O ⅆ ⅇ ⅈ ⅉ"
	}
	reserved := strings.Fields(words)
	ours := regexp.MustCompile(`^(results|forces|displacements|recurrence\d+)$`)
	return func(name string) bool {
		return shape.MatchString(name) && !ours.MatchString(name) && !slices.Contains(reserved, name)
	}
}

const sympyImports = "Abs And Eq Function Max Min Mod Ne Not Or Piecewise S Sum Symbol cos cot floor harmonic log nan pi sin sqrt tan"

// pythonWords are its keywords, and the built-ins that our code calls.
const pythonWords = `False None True and as assert async await break class continue def del elif else except finally for from
	global if import in is lambda nonlocal not or pass raise return try while with yield classmethod range int sum zip`

const mapleKeywords = `and assuming break by catch description do done elif else end error export fi finally for from global if
	implies in intersect local minus mod module next not od option options or proc quit read return save stop subset then to
	try union until use uses while xor`

// mapleConstants have a value, or a meaning of their own, at the start of a session.
const mapleConstants = `Catalan D Digits FAIL I NULL Normalizer NumericEventHandlers O Order Pi Rounding Testzero
	UseHardwareFloats args constants false gamma index infinity lasterror lastexception libname nargs printlevel procname
	savelibname thismodule thisproc true undefined`

// mapleProtected are its types, commands, functions and packages. Each release protects more;
// one that is missing here makes the script's unassign fail, and so cannot pass unseen.
const mapleProtected = `
	algebraic algfun algnum algnumext anyfunc anything array atomic boolean complex complexcons constant cubic
	embedded_axis embedded_imaginary embedded_real equation even evenfunc expanded exprseq extended_numeric facint finite
	float fraction function hfarray hfloat identical imaginary indexable indexed integer laurent linear list listlist
	literal logical mathfunc matrix monomial name negative negint negzero nonnegative nonnegint nonposint nonpositive
	nonreal nothing numeric odd oddfunc operator package point polynom posint positive poszero prime procedure protected
	quadratic quartic radfun radical radnum range rational ratpoly real realcons record relation rtable scalar sequential
	series set sfloat specfunc sqrt string symbol symmfunc table tabular trig truefalse type uneval unknown vector zppoly

	about abs add addcoords additionally addproperty addressof algsubs alias allvalues anames andmap apply applyop
	applyrule argument assemble assign assigned assume asympt attributes bernoulli bernstein binomial branches cat ceil
	changecoords charfcn chrem coeff coeffs coeftayl collect combine compoly conjugate content convergs convert copy
	coulditbe csgn currentdir dchange debug define degree denom depends diff diffop disassemble discont discrim dismantle
	divide doublefactorial dsolve eliminate ellipsoid entries euler eulermac eval evala evalapply evalb evalc evalf evalhf
	evalindets evalm evaln evalr evalrC example exists expand extrema factor factorial factors fclose fdiff fdiscont feof
	fflush filepos fnormal foldl foldr fopen forall forget fprintf frac freeze fremove frontend fscanf fsolve galois gc gcd
	gcdex genpoly getassumptions getenv has hasassumptions hasfun hasoption hastype help history icontent identify ifactor
	ifactors ifelse igcd igcdex ilcm ilog ilog10 ilog2 implicitdiff indets indices info int intat interface interp intsolve
	invfunc invztrans iquo iratrecon irem iroot irreduc is iscont isolate isolve ispoly isprime isqrfree isqrt issqr
	ithprime kernelopts latex lcm lcoeff ldegree leadterm length lexorder lhs limit lowerbound lprint macro map map2 match
	max maximize maxnorm member membertype min minimize modp modp1 modp2 modpol mods msolve mtaylor mul nextprime nops norm
	normal nprintf numboccur numelems numer odetest op open order ormap overload parse patmatch pdetest pdsolve piecewise
	plot plot3d plotsetup poisson polar powmod prem prevprime primpart print printf product proot protect psqrt quo
	radnormal radsimp rand randomize randpoly rationalize ratrecon readdata readlib readline readstat realroot related
	rem remove residue restart resultant rhs root rootbound roots round rsolve scanf searchtext select selectremove seq
	setattribute shake showstat showtime sign signum simplify singular sinterp smartplot solve sort spline split splits
	sprem sprintf sqrfree sscanf ssystem stack sturm sturmseq subs subsindets subsop substring subtype sum surd symmdiff
	system taylor tcoeff testeq thaw time timelimit trace traperror trigsubs trunc typematch unames unapply unassign
	unprotect untrace unwith upperbound userinfo value verify version whattype with writedata writeline writeto zip ztrans

	arccos arccosh arccot arccoth arccsc arccsch arcsec arcsech arcsin arcsinh arctan arctanh cos cosh cot coth csc csch
	dawson dilog erf erfc erfi exp floor harmonic hypergeom ln lnGAMMA log log10 log2 pochhammer polylog sec sech sin sinh
	tan tanh AiryAi AiryBi AngerJ BesselI BesselJ BesselK BesselY Beta ChebyshevT ChebyshevU Chi Ci Dirac Ei EllipticE
	EllipticF EllipticK EllipticPi FresnelC FresnelS Fresnelf Fresnelg GAMMA HankelH1 HankelH2 Heaviside HermiteH Im
	JacobiP KummerM KummerU LaguerreL LambertW LegendreP LegendreQ LerchPhi Li MeijerG Psi Re Shi Si Ssi StruveH StruveL
	WeberE WhittakerM WhittakerW Zeta

	ASSERT And Array Cache Complex Content DEBUG DESol Describe Det Diff Divide ERROR Eval Expand Explore Export Factor
	Factors Float Fraction GF Gcd Gcdex HFloat Hermite Import Int Intat Integer Interp Inverse Irreduc Lcm Limit MOLS Matrix
	Non Normal Not Nullspace Open Or PLOT PLOT3D Power Powmod Prem Primitive Product Quo RETURN Range RealRange Record Rem
	Resultant RootOf Roots SFloat Smith Sqrfree Sum Svd TEXT Trace Unit Vector WARNING

	ArrayTools CurveFitting DEtools Groebner LinearAlgebra ListTools Logic Optimization PDEtools Physics Statistics
	StringTools Student Units VectorCalculus algcurves codegen combinat combstruct genfunc geom3d geometry gfun group
	inttrans linalg networks numapprox numtheory orthopoly padic plots plottools powseries process queue simplex stats
	student sumtools tensor`
