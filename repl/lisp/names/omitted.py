"""The functions that Kenzo exports and kenzopy leaves out on purpose, with what to use."""

OMITTED = {
    "it is a step of Kenzo's own method; LS-LEFT-HMEQ and CS-LEFT-HMEQ give the result": """
        cs-hat-t-u cs-hat-u-t cs-left-hmeq-hat cs-left-hmeq-left-reduction
        cs-left-hmeq-right-reduction cs-pre-left-hmeq-left-reduction
        cs-pre-left-hmeq-left-reduction-intr-f cs-pre-left-hmeq-left-reduction-intr-g
        cs-pre-left-hmeq-right-reduction cs-pre-left-hmeq-right-reduction-intr-f
        cs-pre-left-hmeq-right-reduction-intr-g ls-hat-t-u ls-hat-u-t ls-left-hmeq-hat
        ls-left-hmeq-left-reduction ls-left-hmeq-left-reduction-g-intr
        ls-left-hmeq-right-reduction ls-pre-left-hmeq-left-reduction
        ls-pre-left-hmeq-left-reduction-h-intr ls-pre-left-hmeq-left-reduction-intr-f
        ls-pre-left-hmeq-right-reduction ls-pre-left-hmeq-right-reduction-intr-f
        ls-pre-left-hmeq-right-reduction-intr-g""",
    "it is a step of Kenzo's Smith form; use SMITH, HOMOLOGIE or RANDOM-MATRIX": """
        chcm-homology-format column-minus column-minus-5 column-op column-op-5 column-swap
        column-swap-5 copy-mtrx homology-format left-submatrix line-minus line-minus-5 line-op
        line-op-5 line-swap line-swap-5 list-smith mat-aleat minimal-rest-1 minimal-rest-2
        minimal-term minimal-term-top-left pivott""",
    "it is a step of Kenzo's towers; use HOMOTOPY, or CHML-CLSS and Z-WHITEHEAD": """
        chml-clss-intr compute-homotopy compute-homotopy-several-xslt compute-homotopy-z-xslt
        compute-homotopy-z2-xslt compute-homotopy-zp-xslt compute-homotopy2-xslt
        construct-space-iterative echcm-kill-epi echcm-kill-epi-f-intr echcm-kill-epi-g-intr
        echcm-kill-epi-h-intr first-non-null-homology-group first-non-null-homology-group-aux
        gmsm-cocycle split-components z-cocycle-gbar z-cocycle-gbar-head z-whitehead-sintr
        z2-cocycle-gbar z2-cocycle-gbar-head z2-whitehead-sintr zp-cocycle-gbar
        zp-cocycle-gbar-head zp-fundamental-gmsm zp-whitehead-sintr""",
    "it is inner to Kenzo's resolutions; use RESOLUTION, BUILD-ZGCHCM, BUILD-MRPH or K-G-1": """
        2rsltn-hmtpop 2rsltn-hmtpop-intr 2rsltn-zgmrph 2rsltn-zgmrph-intr bar-bndr-i bar-bndr-intr
        bar-cntrhmtp-intr bar-f-intr bar-g-intr bar-zgbasis bar-zgchcm bar-zgcmpr build-grmr
        build-zgmrph cyclicgroup-rsltn cyclicgroup-zgchcm cylinder cylinder-basis cylinder-cmpr
        cylinder-intr-dffr cylinder-lrdct cylinder-rrdct cyln-cmbn-cmbna1 cyln-cmbn-cmbna2
        cyln-cmbn-cmbnb cylna1 cylna2 cylnb cylnx cylnx-cmpr dispatch-cyln-cmbn group-mrph icyln
        intr-zgchcm-mrph izgcmbn-p izgmrph-imrph make-cyln-cmbn rsltn-cntrhmtp rsltn-zgchcm
        with-cyln with-zgterm zgcc zgchcm-basis zgcmbn-p zgcmbn-twi zggnrt-cmpr zggnrt-p zgmrph
        zgmrph-gnrt-? zgmrph-gnrt-gnrt zgmrph-gnrt-zgcmbn zgmrph-gnrt-zggnrt zgmrph-twi
        zgmrph-twi-intr zgmrph-zgcmbn-? zgmrph-zggnrt-? zgmrph-zggnrt-zgcmbn zgmrph-zggnrt-zggnrt
        zgterm zgterm-p""",
    "kenzopy reduces the order complex of a finite space by itself; use HOMOLOGY or EFHM": """
        dvfield h-regular-homology-dvf""",
    "the Dold-Kan functor gives a product of Eilenberg-MacLane spaces; use K-PI-N": "gamma",
    "it is inner to Kenzo; build the object, and use BASIS, CMPR, FACE, DFFR, SINTR or ?": """
        ?2 ?3 absm-loopabsm absm-print apowr-face4 apowr-lastface4 apowr-niloop bar-basis-length
        bspn-p classifying-space-grin-sintr classifying-space-grml-sintr clock cmbn-con0
        cmbn-con1 cobar-basis-length cone-2cmbn-append cone-2mrph-diag-impl
        cone-3mrph-triangle-impl cone-basis cone-cmpr deltab2-bndr deltab2-dgnl dgop/dgop
        disk-pasting-basis disk-pasting-cmpr disk-pasting-face disk-pasting-intr-dffr dtau-d-intr
        extract-common-dgop face*-bndr face-bndr finite-ss-pre-table finite-ss-pre-table-table
        finite-ss-table g-absm-bar g-bar-absm gnrt-name gnrt-name-basis hmtp-vrtc-bar-intr
        hmtp-vrtc-cobar-intr hopf-fibration-sintr hyphenize-list interesting-faces intr-aw
        intr-diagonal intr-eml intr-phi itoa k-g-0-basis k-g-0-face k-g-0-grin k-g-0-grml
        k-g-1-basis k-g-1-cmpr k-g-1-face k-g-1-grin k-g-1-grml k-z-1-cmpr k-z-1-face k-z-1-grin
        k-z-1-grml kz1-rdct kz1-rdct-f-intr kz1-rdct-h-intr loop-print make-gbar make-loop
        make-result mrph-disk-pasting mrph-disk-pasting-intr mrph-vrtc-bar-intr
        mrph-vrtc-cobar-intr ncmbn-bar ncmbn-cobar nface normalize-gbar normalize-loop
        pop-first-absm r-proj-space-basis remove-bit shuffle-sign soft-delta-n-basis soft-dlop-p
        sphere-face term-con0 term-con1 term-uncon tnpr-print tnsr-prdc-basis tnsr-prdc-cmpr
        tnsr-prdc-intr tnsr-prdc-intr-dffr twisted-crts-prdc-face univ-fbrt-intr
        unnormalize-gbar unnormalize-loop v<a-b> with--term""",
}
