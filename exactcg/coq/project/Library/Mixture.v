(* Weighted means, in words. A witness is a mixture of elements, and a code is a mixture of characters.

           mixture == a list of numbers, each with a weight
      is_mixture w == the weights add up to 2^62
           share y == the weight y as a part of 2^62
   average N t w x == a lower bound on the mean of the table t, at the phases between x and the members of w *)
From ExactCG Require Import Prelude Pairing Product Words Containers Numbering Cosines.

Definition mixture := seq (int * int).

Fixpoint adds_up (rest : int) (w : mixture) : bool :=
  if w is (_, y) :: w' then if (y <=? rest)%uint63 then adds_up (rest - y) w' else false else (rest =? 0)%uint63.

Definition whole : int := lsl 1 62.
Definition is_mixture := adds_up whole.

Definition share (y : int) : R := real y / IZR (2 ^ 62).

Fixpoint average (N : numbering) (t : array int) (w : mixture) (x : int) : int :=
  if w is (g, y) :: w' then ((mulc y t.[phase_of N x g]).1 + average N t w' x)%uint63 else 0%uint63.

Local Open Scope ring_scope.

Lemma share_ge0 y : 0 <= share y.
Proof. by move: (real_ge0 y); rewrite /share /=; real_lra. Qed.

Lemma share_sum w : is_mixture w -> \sum_(term <- w) share term.2 = 1.
Proof.
have <- : share whole = 1 by apply: Rinv_r; apply: not_0_IZR.
rewrite /is_mixture; elim: w whole => [|[g y] w IH] rest /=.
  by move/eqb_spec->; rewrite big_nil /share real0; real_lra.
by case/andP=> fits /IH; rewrite big_cons => ->; rewrite /share real_sub //=; real_lra.
Qed.

Lemma average_le ms t f w x : small (order ms) -> bounds t f ->
  real (average (numbering_of ms) t w x)
  <= scale * (\sum_(term <- w) share term.2 * f (phase (characters ms) (named ms x) (named ms term.1))).
Proof.
move=> is_small t_bounds; elim: w => [|[g y] w IH]; first by rewrite big_nil mulr0.
rewrite big_cons mulrDr; apply: le_trans (real_add _ _) (ler_add _ IH); rewrite -phase_ofE // [(g, y).1]/= [(g, y).2]/=.
move: (phase_of _ x g) => k; move: (real_high_half y t.[k]) (t_bounds k) (real_ge0 y).
by rewrite /share /scale /=; real_nra.
Qed.
