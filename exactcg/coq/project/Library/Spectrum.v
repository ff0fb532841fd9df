(* All that the upper end needs to know of a code whose points are far apart, and how a witness refutes it.

        closeness P x g == 2 + cosine, which is positive
   spectrum P n level z == z weighs at most n characters, other than 0, and with these weights the mean closeness of
                           each element other than 0 is under the level *)
From ExactCG Require Import Statement Prelude Pairing Action Fourier.
Local Open Scope ring_scope.

Section Spectrum.
Variables (T : finZmodType) (P : pairing T).
Implicit Types (x g : T) (z : T -> R).

Definition closeness x g : R := 2%:R + cosine P x g.

Record spectrum (n : nat) (level : R) z : Prop := Spectrum {
  spectrum_ge0 : forall x, 0 <= z x;
  spectrumN : forall x, z (- x) = z x;
  spectrum0 : z 0 = 0;
  spectrum_card : (#|[set x | z x != 0%R]| <= n)%N;
  spectrum_under : forall g, g != 0 -> \sum_x z x * (closeness x g - level) < 0
}.

Theorem code_spectrum n (rho : T -> 'M[R]_n) v (d level : R) :
    action rho -> squared_norm v = 1 -> (level <= 3)%Re -> (2 * (3 - level) < d * d)%Re ->
    (forall g, g != 0 -> d ^+ 2 <= squared_norm (v *m rho g - v *m rho 0)) ->
  exists z, spectrum n level z.
Proof.
rewrite squared_normE => acts unit_v level_le3 d_above apart; pose w := weight P rho v.
have w_ge0 x : 0 <= w x by apply: weight_ge0.
exists (fun x => if x == 0 then 0 else w x); split=> [x|x|||g /apart].
- by case: ifP.
- by rewrite oppr_eq0 /w weightN.
- by rewrite eqxx.
- apply: leq_trans (few_weights P v acts); apply/subset_leq_card/subsetP => x.
  by rewrite !inE; case: ifP; rewrite ?eqxx.
rewrite distance_orbit // subr0 unit_v -/(correlation rho v g) => far.
apply: (@le_lt_trans _ _ (\sum_x (w x * cosine P x g + w x * cosine P x 0 * (2%:R - level)))).
  apply: ler_sum => x _; rewrite /closeness cosine0; case: eqP => [x0|_]; last by real_lra.
  by move: (w_ge0 x); rewrite x0 cosineC cosine0; real_nra.
rewrite big_split -mulr_suml /= !inversion // -mulrA -mulrDr pmulr_rlt0 ?ltr0n ?size_gt0 //.
by move: far; rewrite [correlation _ _ 0]/correlation action0 // mulmx1 unit_v; real_lra.
Qed.

(* A mean of negative sums is negative. *)
Theorem witness_refutes n level z (I : eqType) (s : seq I) (y : I -> R) (g : I -> T) :
    spectrum n level z -> (forall i, 0 <= y i) -> \sum_(i <- s) y i = 1 -> {in s, forall i, g i != 0} ->
  \sum_x z x * (\sum_(i <- s) y i * closeness x (g i) - level) < 0.
Proof.
move=> z_spectrum y_ge0 y_sum g_neq0; pose sum i := \sum_x z x * (closeness x (g i) - level).
have sum_lt0 i : i \in s -> sum i < 0 by move/g_neq0; apply: spectrum_under z_spectrum _.
have -> : \sum_x z x * (\sum_(i <- s) y i * closeness x (g i) - level) = \sum_(i <- s) y i * sum i.
  under [RHS]eq_bigr do rewrite mulr_sumr.
  rewrite exchange_big; apply: eq_bigr => x _ /=.
  rewrite -{1}[level]mul1r -y_sum mulr_suml -sumrB mulr_sumr.
  by apply: eq_bigr => i _; real_ring.
have /allPn[i s_i /= y_neq0] : ~~ all (fun i => true ==> (y i == 0)) s by rewrite -psumr_eq0 // y_sum oner_eq0.
rewrite (big_rem i) //= ltr_snaddl //; first by rewrite pmulr_rlt0 ?sum_lt0 // lt0r y_neq0 y_ge0.
rewrite -oppr_ge0 -sumrN big_seq; apply: sumr_ge0 => j /mem_rem /sum_lt0 /ltW.
by rewrite oppr_ge0; apply: mulr_ge0_le0.
Qed.

End Spectrum.
