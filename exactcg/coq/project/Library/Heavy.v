(* The characters of a spectrum z, taken from the heaviest down.

                      cost x == the dimensions that x takes: 1 for a line, 2 for a plane
                     span hs == the characters in hs and their opposites
   heaviest z hs room weight == those of span hs weigh at least weight, the others at most that, and no more than room
                                of the others weigh anything
               credit z hs e == the part that span hs has in the sum of z x * e x *)
From ExactCG Require Import Prelude Pairing Spectrum.
Local Open Scope ring_scope.

Section Heavy.
Variable T : finZmodType.
Implicit Types (x y : T) (hs : seq T) (z e : T -> R).

Definition cost x : nat := #|[set x; - x]|.
Definition span hs := [set x | (x \in hs) || (- x \in hs)].
Definition credit z hs e := \sum_(x in span hs) z x * e x.

Record heaviest z hs (room : nat) (weight : R) : Prop := Heaviest {
  heaviest_ge0 : 0 <= weight;
  heavy_above : forall x, x \in span hs -> weight <= z x;
  light_below : forall x, x \notin span hs -> z x <= weight;
  light_card : (#|[set x | z x != 0%R] :\: span hs| <= room)%N
}.

Lemma spanN hs x : (- x \in span hs) = (x \in span hs).
Proof. by rewrite !inE opprK orbC. Qed.

Lemma span_cons x hs : span (x :: hs) = [set x; - x] :|: span hs.
Proof. by apply/setP => y; rewrite !inE eqr_oppLR orbACA. Qed.

Lemma even_on_pair e x y : e (- x) = e x -> y \in [set x; - x] -> e y = e x.
Proof. by move=> even /set2P[]->. Qed.

Lemma pair_outside hs x y : x \notin span hs -> y \in [set x; - x] -> y \notin span hs.
Proof. by move=> light /set2P[]->; rewrite ?spanN. Qed.

Lemma credit_cons z hs e x : z (- x) = z x -> e (- x) = e x -> x \notin span hs ->
  credit z (x :: hs) e = z x * e x *+ cost x + credit z hs e.
Proof.
move=> z_even e_even light; rewrite /credit span_cons (big_setID (span hs)) /= addrC -sumr_const.
rewrite (setIidPr (subsetUr _ _)) setDUl setDv setU0; congr (_ + _); apply: eq_big => y.
  by rewrite in_setD; apply/andb_idl/pair_outside.
by case/setDP=> pair _; rewrite (even_on_pair z_even pair) (even_on_pair e_even pair).
Qed.

Variables (P : pairing T) (n : nat) (level : R) (z : T -> R).
Hypothesis z_spectrum : spectrum P n level z.

Lemma heaviest_nil : heaviest z [::] n (\sum_x z x).
Proof.
have z_ge0 := spectrum_ge0 z_spectrum; split=> [|x|x _|]; rewrite ?inE //.
- exact: sumr_ge0.
- by rewrite (bigD1 x) //= ler_addl sumr_ge0.
exact: leq_trans (subset_leq_card (subsetDl _ _)) (spectrum_card z_spectrum).
Qed.

(* Either nothing is left, or some character is the next in weight, under either of its two names. *)
Lemma heaviest_next hs room weight : heaviest z hs room weight ->
  heaviest z hs 0 weight \/
  exists2 next, next != 0 & forall x, x \in [set next; - next] ->
    [/\ x \notin span hs, (cost x <= room)%N & heaviest z (x :: hs) (room - cost x) (z x)].
Proof.
case=> ge0 above below; set rest := _ :\: _ => few.
have z_ge0 := spectrum_ge0 z_spectrum; have z_even := spectrumN z_spectrum.
have pair_in x : x \in rest -> [set x; - x] \subset rest.
  case/setDP; rewrite inE => weighs light; apply/subsetP => y pair.
  by rewrite in_setD (pair_outside light) // inE (even_on_pair (z_even x)).
have [none|[x0 some]] := set_0Vmem rest; first by left; split; rewrite // -/rest none cards0.
have [next rest_next greatest] := @arg_maxP _ _ _ x0 (mem rest) z some.
right; exists next => [|x pair].
  by case/setDP: rest_next; rewrite inE => + _; apply: contraNneq => ->; rewrite (spectrum0 z_spectrum).
have rest_x := subsetP (pair_in _ rest_next) x pair; have /setDP[_ light] := rest_x.
split=> //; first exact: leq_trans (subset_leq_card (pair_in x rest_x)) few.
split=> // [y|y|]; rewrite span_cons.
- by case/setUP=> [/(even_on_pair (z_even x))-> //|/above]; apply/le_trans/below.
- rewrite in_setU => /norP[_ light_y]; have [-> //|weighs] := eqVneq (z y) 0.
  by rewrite (even_on_pair (z_even next) pair); apply: greatest; apply/setDP; rewrite inE.
by rewrite setUC -setDDl cardsD (setIidPr (pair_in x rest_x)) leq_sub2r.
Qed.

(* The light characters cannot take away more than this. *)
Lemma credit_close hs room weight e (deficit : R) :
    heaviest z hs room weight -> 0 <= deficit -> (forall x, x != 0 -> - deficit <= e x) ->
  credit z hs e - weight * deficit *+ room <= \sum_x z x * e x.
Proof.
case=> ge0 _ below few deficit_ge0 bounded; rewrite [X in _ <= X](bigID (mem (span hs))) ler_add2l /=.
rewrite (bigID (fun x => z x == 0)) /= big1 ?add0r => [|x /andP[_ /eqP->]]; last exact: mul0r.
rewrite ler_oppl -sumrN; apply: le_trans (ler_wpmuln2l (mulr_ge0 ge0 deficit_ge0) few).
rewrite -sumr_const [X in _ <= X](eq_bigl (fun x => (x \notin span hs) && (z x != 0))) => [|x]; last by rewrite !inE.
apply: ler_sum => x /andP[/below light weighs].
have /bounded : x != 0 by apply: contraNneq weighs => ->; rewrite (spectrum0 z_spectrum).
by move: light (spectrum_ge0 z_spectrum x) deficit_ge0; real_nra.
Qed.

End Heavy.
