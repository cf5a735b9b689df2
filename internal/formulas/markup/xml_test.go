package markup

import "testing"

func TestXML(t *testing.T) {
	const want = "&lt;w:p&gt; &amp; &#34;пояс&#34; \ufffd\ufffd\ufffd\ufffd"
	if got := XML("<w:p> & \"пояс\"\n\x00\x1b\uffff\xff"); got != want {
		t.Errorf("got %q", got)
	}
}
