(* An automorphism of the group carries a spectrum to a spectrum.

     preserves P A B == A maps characters and B elements so that all phases stay
   combination bs ks == the sum of the elements bs, each taken as often as ks says *)
From ExactCG Require Import Prelude Pairing Spectrum Heavy.
Local Open Scope ring_scope.

Section Symmetry.
Variables (T : finZmodType) (P : pairing T).
Implicit Types (x y g : T) (A B : T -> T).

Definition preserves A B := forall x g, phase P (A x) (B g) = phase P x g.

Lemma preservesC A B : preserves A B -> preserves B A.
Proof. by move=> keeps x g; rewrite phaseC keeps phaseC. Qed.

Lemma preserves_inj A B : preserves A B -> injective A.
Proof. by move=> keeps x y same; apply: (@phase_inj _ P) => g; rewrite -keeps same keeps. Qed.

Lemma preserves_image A B x y : preserves A B -> (forall g, phase P y (B g) = phase P x g) -> A x = y.
Proof.
move=> keeps same; apply: (@phase_inj _ P) => g.
by rewrite -(f_invF (preserves_inj (preservesC keeps)) g) keeps same.
Qed.

Lemma preserves0 A B : preserves A B -> A 0 = 0.
Proof. by move=> keeps; apply: preserves_image keeps _ => g; rewrite !(phaseC P 0) !phase0. Qed.

Lemma preservesN A B x : preserves A B -> A (- x) = - A x.
Proof.
move=> keeps; apply: (preserves_image keeps) => g; apply/eqP.
rewrite (phaseC P (- A x)) (phaseC P (- x)) -[X in X == _]phase_mod -[X in _ == X]phase_mod.
by rewrite -(eqn_modDr (phase P g x)) -phaseD -(preservesC keeps g x) -phaseD !addNr !phase0.
Qed.

Theorem carry A B n level z hs hs' room weight :
    preserves A B -> (forall x, (A x \in span hs') = (x \in span hs)) ->
    spectrum P n level z -> heaviest z hs room weight ->
  exists2 z', spectrum P n level z' & heaviest z' hs' room weight.
Proof.
move=> keeps onto [z_ge0 z_even z0 z_card z_under] [ge0 above below few].
have A_inj := preserves_inj keeps; have B_inj := preserves_inj (preservesC keeps).
pose A' := invF A_inj; pose B' := invF B_inj.
have back : preserves A' B' by move=> x g; rewrite -keeps !f_invF.
have onto' x : (x \in span hs') = (A' x \in span hs) by rewrite -onto f_invF.
exists (z \o A'); split=> //=.
- by move=> x; rewrite (preservesN _ back).
- by rewrite (preserves0 back).
- rewrite -(card_preimset _ A_inj); apply: leq_trans z_card; apply/eq_leq/eq_card => x.
  by rewrite !inE /A' invF_f.
- move=> g g_neq0; have /z_under : B' g != 0.
    by rewrite -(preserves0 (preservesC back)) (inj_eq (preserves_inj (preservesC back))).
  by rewrite (reindex_inj (preserves_inj back)); under eq_bigr do rewrite /closeness /cosine back.
- by move=> x; rewrite onto'; apply: above.
- by move=> x; rewrite onto'; apply: below.
rewrite -(card_preimset _ A_inj); apply: leq_trans few; apply/eq_leq/eq_card => x.
by rewrite inE !in_setD onto !inE /A' invF_f.
Qed.

Lemma span_image A B hs hs' : preserves A B ->
    {in hs, forall h, A h \in span hs'} -> {in hs', forall h', exists2 h, h \in span hs & A h = h'} ->
  forall x, (A x \in span hs') = (x \in span hs).
Proof.
move=> keeps into onto x; apply/idP/idP; rewrite [in X in X -> _]inE.
  rewrite -(preservesN _ keeps) => /orP[] /onto[h + /(preserves_inj keeps) same];
  by rewrite same ?spanN.
by case/orP=> /into; rewrite ?(preservesN _ keeps) ?spanN.
Qed.

(* A pair of such maps is known by its values on a basis. *)
Fixpoint combination (bs : seq T) (ks : seq nat) : T :=
  if (bs, ks) is (b :: bs', k :: ks') then b *+ k + combination bs' ks' else 0.

Lemma phase_combination x y bs ts ks : map (phase P y) ts = map (phase P x) bs ->
  phase P y (combination ts ks) = phase P x (combination bs ks).
Proof.
elim: ts bs ks => [|t ts IH] [|b bs] [|k ks] //=; rewrite ?phase0 // => -[same /IH rest].
rewrite !phaseD rest; congr ((_ + _) %% _)%N.
by elim: k => [|k IHk]; rewrite ?phase0 // !mulrS !phaseD same IHk.
Qed.

Theorem basis_preserves (digits : T -> seq nat) bs cs ts :
    (forall x, combination bs (digits x) = x) ->
    [seq map (phase P c) ts | c <- cs] = [seq map (phase P b) bs | b <- bs] ->
  exists A B, preserves A B /\ forall x y, map (phase P y) ts = map (phase P x) bs -> A x = y.
Proof.
move=> spans same; pose A x := combination cs (digits x); pose B g := combination ts (digits g).
suff keeps : preserves A B.
  exists A, B; split=> // x y alike; apply: (preserves_image keeps) => g.
  by rewrite (phase_combination _ alike) spans.
move=> x g; rewrite phaseC [RHS]phaseC -[in RHS](spans x); apply: phase_combination.
elim: (cs) {2 3}bs same => [|c cs' IH] [|b bs'] //= [alike /IH->].
by rewrite phaseC (phase_combination _ alike) spans phaseC.
Qed.

End Symmetry.
