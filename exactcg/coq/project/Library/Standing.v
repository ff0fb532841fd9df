(* One witness, followed along the characters of a spectrum from the heaviest down.

   The excess of a witness on a character is its mean closeness less the level. Weighed by a spectrum, the
   excesses have a negative sum. So it is a contradiction if their running sum is never negative.

                standing == the gain of a witness on each name, which bounds its mean closeness; that running sum,
                            the slack; and the most that it can lose on a dimension, the deficit
           enter heavy w == the standing of the witness w after the names heavy
        advance c x pool == the witnesses that survive the name x, of cost c, with their new slack
           closes room p == nothing that fits in the room can use up the slack of p
   backed taken weight p == the standing p is true of some witness *)
From ExactCG Require Import Prelude Pairing Spectrum Heavy Product Words Containers Numbering Cosines Mixture.

Record standing := Standing { slack : int; gains : array int; deficit : int }.

Section Check.
Local Open Scope uint63_scope.
Variables (N : numbering) (closenesses : array int) (level : int).

Definition is_witness (w : mixture) := is_mixture w && every (fun '(g, _) => (0 <? g) && (g <? points N)) w.

Definition spare (row : array int) := foldr (fun h s => word (cost_of N h) * (row.[h] - level) + s) 0.
Definition shortfall (row : array int) := foldr (fun k d => if row.[k] <? level - d then level - row.[k] else d) 0.

Definition enter (heavy : seq int) (w : mixture) : standing :=
  let all_names := names N in
  let row := tabulate (points N) 0 (average N closenesses w) all_names in
  Standing (spare row heavy) row (shortfall row all_names).

Definition survives c x p := c * level <=? slack p + c * (gains p).[x].

Definition advance c x (pool : seq standing) :=
  [seq Standing (slack p + c * (gains p).[x] - c * level) (gains p) (deficit p) | p <- pool & survives c x p].

Definition closes room := let r := word room in fun p => deficit p <=? slack p / r.

End Check.

Section Sound.
Local Open Scope ring_scope.
Variables (ms : seq nat) (closenesses : array int) (level : int) (n : nat) (z : product ms -> R).
Let N := numbering_of ms.
Let P := characters ms.
Hypothesis is_small : small (order ms).
Hypothesis table_sound : bounds closenesses (fun k => 2 + 1 * cos (turn (order ms) k))%Re.
Hypothesis level_small : (real level <= 3 * scale)%Re.
Hypothesis z_spectrum : spectrum P n (real level / scale) z.

(* What a standing means, after the names taken, of which the lightest has this weight. *)
Inductive backed (taken : seq int) (weight : R) (p : standing) : Prop := Backed (excess : product ms -> R) of
  (forall x, excess (- x) = excess x) & \sum_x z x * excess x < 0 &
  (forall k, real (gains p).[k] - real level <= excess (named ms k)) &
  (forall x, x != 0 -> - real (deficit p) <= excess x) &
  real (slack p) * weight <= credit z (map (named ms) taken) excess.

Let top taken := heaviest z (map (named ms) taken).

Lemma real_cost (x : product ms) : real (word (cost x)) = (cost x)%:R.
Proof. by rewrite real_natural wordK // /cost cards2; case: eqP. Qed.

Lemma shortfall_bounds (row : array int) ks k :
  k \in ks -> - real (shortfall level row ks) <= real row.[k] - real level.
Proof.
suff [_] : (shortfall level row ks <=? level)%uint63 /\
  {in ks, forall k, - real (shortfall level row ks) <= real row.[k] - real level} by apply.
elim: ks {k} => [|l ks [+ IH]] /=; first by rewrite real_le real_ge0.
move: (shortfall _ _ _) IH => d IH d_le; rewrite real_lt real_sub //; case: ltP => [less|enough]; last first.
  by split=> // k /predU1P[->|/IH //]; move: enough; real_lra.
have row_le : (row.[l] <=? level)%uint63 by rewrite real_le; move: less (real_ge0 d); real_lra.
rewrite real_le real_sub //; split=> [|k /predU1P[->|/IH]]; move: less (real_ge0 row.[l]); real_lra.
Qed.

(* The heavy names come in no order, so none of them may lose anything. *)
Lemma spare_credit (row : array int) heavy (weight : R) (excess : product ms -> R) :
    (forall x, excess (- x) = excess x) -> (forall k, real row.[k] - real level <= excess (named ms k)) ->
    uniq heavy -> {subset heavy <= names N} -> 0 <= weight ->
    {in heavy, forall h, weight <= z (named ms h) /\ (level <=? row.[h])%uint63} ->
  real (spare N level row heavy) * weight <= credit z (map (named ms) heavy) excess.
Proof.
move=> even gain + + weight_ge0; elim: heavy => [_ _ _|h heavy IH /andP[fresh distinct] are_names good].
  by rewrite real0 mul0r /credit big_pred0 // => x; rewrite inE.
have later : {subset heavy <= h :: heavy} by apply: mem_behead (h :: heavy).
have {IH} := IH distinct (fun k k_in => are_names k (later k k_in)) (sub_in1 later good).
have [heavier gaining] := good h (mem_head _ _).
rewrite map_cons credit_cons ?(spectrumN z_spectrum) //; last exact: contra (names_apart is_small are_names) fresh.
move/(ler_add _) => with_rest; apply: le_trans (ler_wpmul2r weight_ge0 (real_add _ _)) _.
rewrite mulrDl; apply: with_rest; apply: le_trans (ler_wpmul2r weight_ge0 (real_mul _ _)) _.
rewrite (cost_ofE is_small) ?are_names ?mem_head // real_cost mulr_natl mulrnAl ler_wmuln2r // mulrC.
by apply: ler_pmul; rewrite ?real_ge0 ?real_sub.
Qed.

Lemma enter_backed heavy room weight w (p := enter N closenesses level heavy w) :
    top heavy room weight -> uniq heavy -> {subset heavy <= names N} -> is_witness N w ->
    all (fun h => level <=? (gains p).[h])%uint63 heavy ->
  backed heavy weight p.
Proof.
move=> on_top distinct are_names /andP[/share_sum total /allP nonzero] /allP gaining.
have scale_gt0 : 0 < scale by apply/RltP/IZR_lt.
pose mean x := \sum_(term <- w) share term.2 * closeness P x (named ms term.1).
pose excess x := scale * mean x - real level.
have even x : excess (- x) = excess x by rewrite /excess /mean; under eq_bigr do rewrite /closeness cosineNl.
have gain k : real (gains p).[k] - real level <= excess (named ms k).
  have averaged l : real (average N closenesses w l) <= scale * mean (named ms l).
    rewrite /mean; under eq_bigr do rewrite /closeness /cosine card_product -[cos _]mul1r.
    exact: average_le table_sound.
  rewrite ler_add2r; apply: (@tabulateP _ (fun l v => real v <= scale * mean (named ms l))) => // l.
  exact: le_trans (real_ge0 _) (averaged l).
exists excess => // [|x /(has_name is_small)[k is_name pair]|].
- have -> : \sum_x z x * excess x = scale * \sum_x z x * (mean x - (real level / scale)%Re).
    by rewrite mulr_sumr; apply: eq_bigr => x _; move: scale_gt0; rewrite /excess; real_goal => ?; field; lra.
  rewrite pmulr_rlt0 //; apply: witness_refutes z_spectrum (fun term => share_ge0 term.2) total _.
  by case=> g y /nonzero /(named_neq0 is_small).
- by rewrite -(even_on_pair (even x) pair); apply: le_trans (shortfall_bounds (gains p) is_name) (gain k).
apply: spare_credit => //; first exact: heaviest_ge0 on_top.
by move=> h is_heavy; rewrite gaining // (heavy_above on_top) // inE map_f.
Qed.

(* The slack was earned by heavier names, so it is worth no less at the weight of the next. *)
Lemma advance_backed taken weight pool k (x := named ms k) :
    x \notin span (map (named ms) taken) -> z x <= weight -> List.Forall (backed taken weight) pool ->
  List.Forall (backed (k :: taken) (z x)) (advance level (word (cost x)) k pool).
Proof.
move=> light lighter; rewrite /advance; elim=> //= p rest [excess even negative gain bounded credited] _.
case: ifP => //= survived; constructor=> //; exists excess => //=.
have toll : real (word (cost x) * level) = (cost x)%:R * real level.
  rewrite -real_cost !real_natural -natrM naturalM //; move: level_small; rewrite -mult_IZR => /le_IZR.
  by rewrite naturalE /cost cards2; case: eqP => _; rewrite wordK //; lia.
rewrite credit_cons ?(spectrumN z_spectrum) // real_sub // toll -/x -(mulr_natr (z x * _)).
have z_ge0 := spectrum_ge0 z_spectrum x; set gained := (gains p).[k].
have worth : real gained - real level <= excess x := gain k.
move: (real_add (slack p) (word (cost x) * gained)) (real_mul (word (cost x)) gained); rewrite real_cost.
move: (ler_wpmul2l (mulr_ge0 z_ge0 (ler0n _ (cost x))) worth) (ler_wpmul2l (real_ge0 (slack p)) lighter).
by move: credited z_ge0 (cost x)%:R => + + c; real_nra.
Qed.

Lemma closes_sound taken room weight p :
  top taken room weight -> backed taken weight p -> real (deficit p) *+ room <= real (slack p) -> False.
Proof.
move=> on_top [excess _ negative _ bounded credited] /(ler_wpmul2l (heaviest_ge0 on_top)).
move: (credit_close z_spectrum on_top (real_ge0 _) bounded) negative credited.
by rewrite -mulrnAr; move: (\sum_x _) (_ *+ room) => sum loss; real_lra.
Qed.

Lemma exhausted taken weight p : top taken 0 weight -> backed taken weight p -> False.
Proof. by move=> on_top /(closes_sound on_top); apply; apply: real_ge0. Qed.

End Sound.
